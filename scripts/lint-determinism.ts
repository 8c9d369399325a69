interface Operation {
  readonly operator: string;
}

interface RuleContext {
  report(problem: { node: Operation; message: string }): void;
}

/** The one determinism rule that oxlint does not have built in. */
export default {
  meta: { name: "determinism" },
  rules: {
    "no-exponent": {
      create(context: RuleContext) {
        const check = (node: Operation): void => {
          if (node.operator.startsWith("**")) context.report({ node, message: "`**` differs between engines." });
        };
        return { BinaryExpression: check, AssignmentExpression: check };
      },
    },
  },
};

/** Lines of `.env` as people save them, and the password that each means. */
export const PASSWORD_LINES = [
  ["\ufeffNECKING_PASSWORD=acacia\r\nOTHER=1\r\n", "acacia"],
  ["# Ours\n\n  export NECKING_PASSWORD = tall tree # the club's\n", "tall tree"],
  ["NECKING_PASSWORD=pa#ss'w\\d", "pa#ss'w\\d"],
  ["NECKING_PASSWORD='pa$word #\\n'\r\n", "pa$word #\\n"],
  ['NECKING_PASSWORD="a \\"b\\" \\$c \\\\ é" # quoted', 'a "b" $c \\ é'],
  ["NECKING_PASSWORD=pa$$word$1$", "pa$word$1$"],
  ["TREE=acacia\nNECKING_PASSWORD=$TREE-${TREE}-${BUSH:-thorn}", "acacia-acacia-thorn"],
  ['KEY="one\nNECKING_PASSWORD=inside"\nNECKING_PASSWORD: last', "last"],
] as const;

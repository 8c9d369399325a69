/** From scripts/build-id.ts. Undefined on the development server. */
export const PAGE_BUILD: string | undefined = document.querySelector<HTMLMetaElement>('meta[name="build"]')?.content;

// The package has no declarations of its own.
declare module 'marked-man' {
  const extension: import('marked').MarkedExtension;
  export default extension;
}

// The package's own declarations do not resolve under nodenext.
declare module 'cephes' {
  const cephes: {
    readonly compiled: Promise<void>;
    incbet(a: number, b: number, x: number): number;
  };
  export default cephes;
}

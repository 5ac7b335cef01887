export type StudentTail = (t: number, degreesOfFreedom: number) => number;

/** The two-sided tail of Student's t. Its library takes a while to load, so only those who need it do. */
export async function loadStudentTail(): Promise<StudentTail> {
  const { default: cephes } = await import('cephes');
  await cephes.compiled;
  return (t, degreesOfFreedom) => {
    try {
      return cephes.incbet(degreesOfFreedom / 2, 0.5, degreesOfFreedom / (degreesOfFreedom + t * t));
    } catch (error) {
      // cephes throws where the result, or its complement, underflows.
      if (!/underflow/i.test(String(error))) throw error;
      return Math.abs(t) > 1 ? 0 : 1;
    }
  };
}

/** The bundlers turn a model file into its text. */
declare module '*.dde' {
  const text: string;
  export default text;
}

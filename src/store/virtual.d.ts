declare module 'virtual:gallery' {
  const entries: readonly {
    id: string;
    name: string;
    description: string;
    topic: string;
    files: readonly string[];
  }[];
  export default entries;
}

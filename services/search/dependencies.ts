export interface SearchDependencies {
  embedder?: never;
}

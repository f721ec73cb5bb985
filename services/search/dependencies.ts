import type { Embedder } from '../../providers/embeddings/embedder.js';

export interface SearchDependencies {
  embedder: Embedder;
}

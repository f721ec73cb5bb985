import { LocalEmbedder } from '../../providers/embeddings/local-embedder.js';
import type { SearchDependencies } from '../../services/search/dependencies.js';
import type { WiringOptions } from './wiring.js';

export function wireSearch({ settings, report, teardown }: WiringOptions): SearchDependencies {
  const { cacheDir, EMBEDDING_MODEL_DIR: modelDir } = settings;
  const embedder = new LocalEmbedder({ cacheDir, modelDir, report });
  teardown.add(() => embedder.close());
  return { embedder };
}

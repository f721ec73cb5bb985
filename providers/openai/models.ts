import { createOpenAiClient, rethrowOpenAiError, type OpenAiAccess } from './client.js';

export async function listModelIds(access: OpenAiAccess): Promise<string[]> {
  const page = await createOpenAiClient(access)
    .models.list({ timeout: 10_000 })
    .catch(rethrowOpenAiError);
  return page.data.map(({ id }) => id);
}

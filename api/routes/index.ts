import type { Route } from '../route.js';
import { agentRoutes } from './agents.js';
import { apiKeyRoutes } from './api-keys.js';
import { archiveSearchRoutes } from './archive-search.js';
import { callControlRoutes } from './call-control.js';
import { callerMemoryRoutes } from './caller-memory.js';
import { callRoutes } from './calls.js';
import { contactFileRoutes } from './contact-files.js';
import { contactNoteRoutes } from './contact-notes.js';
import { contactPhoneRoutes } from './contact-phones.js';
import { contactRoutes } from './contacts.js';
import { costRoutes } from './costs.js';
import { externalCallRoutes } from './external-calls.js';
import { instructionRoutes } from './instructions.js';
import { knowledgeBaseRoutes } from './knowledge-bases.js';
import { knowledgeDocumentRoutes } from './knowledge-documents.js';
import { memberRoutes } from './members.js';
import { modelRoutes } from './models.js';
import { organizationRoutes } from './organizations.js';
import { outreachRoutes } from './outreach.js';
import { phoneNumberRoutes } from './phone-numbers.js';
import { planCommandRoutes } from './plan-commands.js';
import { planTemplateRoutes } from './plan-templates.js';
import { planRoutes } from './plans.js';
import { providerKeyRoutes } from './provider-keys.js';
import { recordingRoutes } from './recordings.js';
import { systemRoutes } from './system.js';
import { webhookRoutes } from './webhooks.js';

/** Every route under `/api` and `/v1`. The router, the OpenAPI document and the access tests all read it. */
export const routes: readonly Route[] = [
  ...agentRoutes,
  ...instructionRoutes,
  ...knowledgeBaseRoutes,
  ...knowledgeDocumentRoutes,
  ...modelRoutes,
  ...phoneNumberRoutes,
  // Before `/api/contacts/{id}`, which would take `export` for an id.
  ...contactFileRoutes,
  ...contactRoutes,
  ...contactPhoneRoutes,
  ...contactNoteRoutes,
  ...callerMemoryRoutes,
  ...externalCallRoutes,
  ...callRoutes,
  ...callControlRoutes,
  ...recordingRoutes,
  ...archiveSearchRoutes,
  ...outreachRoutes,
  ...planTemplateRoutes,
  ...planRoutes,
  ...planCommandRoutes,
  ...organizationRoutes,
  ...memberRoutes,
  ...apiKeyRoutes,
  ...webhookRoutes,
  ...costRoutes,
  ...providerKeyRoutes,
  ...systemRoutes,
];

import type { Route } from '../route.js';
import { agentRoutes } from './agents.js';
import { apiKeyRoutes } from './api-keys.js';
import { callRoutes } from './calls.js';
import { contactNoteRoutes } from './contact-notes.js';
import { contactPhoneRoutes } from './contact-phones.js';
import { contactRoutes } from './contacts.js';
import { knowledgeBaseRoutes } from './knowledge-bases.js';
import { knowledgeDocumentRoutes } from './knowledge-documents.js';
import { modelRoutes } from './models.js';
import { organizationRoutes } from './organizations.js';
import { outreachRoutes } from './outreach.js';
import { phoneNumberRoutes } from './phone-numbers.js';
import { planCommandRoutes } from './plan-commands.js';
import { planTemplateRoutes } from './plan-templates.js';
import { planRoutes } from './plans.js';
import { systemRoutes } from './system.js';

/** Every route under `/api`. The router, the OpenAPI document and the access tests all read it. */
export const routes: readonly Route[] = [
  ...agentRoutes,
  ...knowledgeBaseRoutes,
  ...knowledgeDocumentRoutes,
  ...modelRoutes,
  ...phoneNumberRoutes,
  ...contactRoutes,
  ...contactPhoneRoutes,
  ...contactNoteRoutes,
  ...callRoutes,
  ...outreachRoutes,
  ...planTemplateRoutes,
  ...planRoutes,
  ...planCommandRoutes,
  ...organizationRoutes,
  ...apiKeyRoutes,
  ...systemRoutes,
];

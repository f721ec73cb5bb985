import { z } from 'zod';
import { contactQuerySchema } from '../../domain/contact-search.js';
import {
  contactChangesSchema,
  contactSchema,
  newContactSchema,
  type ContactResource,
} from '../../domain/contact.js';
import {
  createContact,
  deleteContact,
  getContact,
  listContacts,
  updateContact,
  type ContactWithPhones,
} from '../../services/contacts/contacts.js';
import { mapPage } from '../../services/paging.js';
import { defineListRoute, defineRoute, idParams } from '../route.js';
import { presentPhone } from './contact-phones.js';

export const contactRoutes = [
  defineListRoute({
    path: '/api/contacts',
    summary: 'List contacts, or find them by name or number',
    permission: 'contacts:view',
    query: z.object({ q: contactQuerySchema.optional() }),
    item: contactSchema,
    handler: async ({ deps, organizationId, query, page }) =>
      mapPage(await listContacts(deps.db, organizationId, query, page), presentContact),
  }),
  defineRoute({
    method: 'post',
    path: '/api/contacts',
    summary: 'Create a contact, with or without phones',
    permission: 'contacts:edit',
    body: newContactSchema,
    response: contactSchema,
    status: 201,
    handler: async ({ deps, organizationId, body }) =>
      presentContact(await createContact(deps.db, organizationId, body)),
  }),
  defineRoute({
    method: 'get',
    path: '/api/contacts/{id}',
    summary: 'Read a contact',
    permission: 'contacts:view',
    params: idParams,
    response: contactSchema,
    handler: async ({ deps, organizationId, params }) =>
      presentContact(await getContact(deps.db, organizationId, params.id)),
  }),
  defineRoute({
    method: 'put',
    path: '/api/contacts/{id}',
    summary: 'Change the fields that are sent',
    permission: 'contacts:edit',
    params: idParams,
    body: contactChangesSchema,
    response: contactSchema,
    handler: async ({ deps, organizationId, params, body }) =>
      presentContact(await updateContact(deps.db, organizationId, params.id, body)),
  }),
  defineRoute({
    method: 'delete',
    path: '/api/contacts/{id}',
    summary: 'Delete a contact with its phones and notes',
    permission: 'contacts:edit',
    params: idParams,
    response: null,
    handler: ({ deps, organizationId, params }) => deleteContact(deps, organizationId, params.id),
  }),
];

function presentContact(contact: ContactWithPhones): ContactResource {
  return {
    id: contact.id,
    first_name: contact.firstName,
    last_name: contact.lastName,
    email: contact.email,
    time_zone: contact.timeZone,
    phones: contact.phones.map(presentPhone),
    created_at: contact.createdAt.toISOString(),
    updated_at: contact.updatedAt.toISOString(),
  };
}

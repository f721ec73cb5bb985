import { defineSearchAttributeKey, type SearchAttributePair } from '@temporalio/common';

export const SEARCH_ATTRIBUTES = {
  organizationId: defineSearchAttributeKey('OrganizationId', 'KEYWORD'),
  contactId: defineSearchAttributeKey('ContactId', 'KEYWORD'),
  agentId: defineSearchAttributeKey('AgentId', 'KEYWORD'),
  callSid: defineSearchAttributeKey('CallSid', 'KEYWORD'),
  callStatus: defineSearchAttributeKey('CallStatus', 'KEYWORD'),
  planState: defineSearchAttributeKey('PlanState', 'KEYWORD'),
};
type AttributeName = keyof typeof SEARCH_ATTRIBUTES;

/** The pairs for those of the given fields that are search attributes and have a value. */
export function searchAttributesOf(
  values: Partial<Record<AttributeName, string | null>>,
): SearchAttributePair[] {
  return (Object.keys(SEARCH_ATTRIBUTES) as AttributeName[]).flatMap((name) => {
    const value = values[name];
    return value ? [{ key: SEARCH_ATTRIBUTES[name], value }] : [];
  });
}

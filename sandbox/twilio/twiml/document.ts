import { XMLParser, XMLValidator } from 'fast-xml-parser';
import type { HttpReply } from '../http-exchange.js';
import type { Fields } from '../state.js';
import { messageOf, TwilioError } from '../twilio-error.js';

export interface Element {
  name: string;
  attributes: Fields;
  text: string;
  children: Element[];
}

type XmlNode = Record<string, unknown>;

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  ignoreDeclaration: true,
  ignorePiTags: true,
  parseTagValue: false,
  trimValues: false,
  htmlEntities: true,
});

/** What the validator lets through and XML forbids: a bare ampersand, or a control character. */
const FORBIDDEN = /&(?!(amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)|[^\t\n\r -\uFFFD]/;
const LITERAL = /<!\[CDATA\[.*?\]\]>|<!--.*?-->/gs;

function toElements(nodes: XmlNode[]): Element[] {
  return nodes.flatMap((node) => {
    const name = Object.keys(node).find((key) => key !== ':@');
    if (!name || name === '#text') return [];
    const inside = node[name] as XmlNode[];
    const text = inside.map((child) => (child['#text'] as string | undefined) ?? '').join('');
    const attributes = (node[':@'] ?? {}) as Fields;
    return [{ name, attributes, text: text.trim(), children: toElements(inside) }];
  });
}

export function parseFailure(cause: string): TwilioError {
  return new TwilioError(12100, `Document parse failure: ${cause}`);
}

/** The verbs inside `<Response>`. */
export function parseDocument(xml: string): Element[] {
  const verdict = XMLValidator.validate(xml);
  if (verdict !== true) throw parseFailure(verdict.err.msg);
  if (FORBIDDEN.test(xml.replace(LITERAL, ''))) throw parseFailure('a character is not escaped');
  let roots: Element[];
  try {
    roots = toElements(parser.parse(xml) as XmlNode[]);
  } catch (error) {
    throw parseFailure(messageOf(error));
  }
  const [root] = roots;
  if (roots.length !== 1 || root?.name !== 'Response') {
    throw parseFailure('the root element must be <Response>');
  }
  return root.children;
}

/** Plain text that is no TwiML is read aloud, or texted back: `plainVerb` says which. */
export function parseReply(reply: HttpReply, plainVerb: 'Say' | 'Message'): Element[] {
  const text = reply.body.trim();
  if (plainVerb === 'Message' && text === '') return [];
  if (reply.contentType === 'text/plain' && !text.startsWith('<')) {
    return [{ name: plainVerb, attributes: {}, text, children: [] }];
  }
  if (!['text/xml', 'application/xml', 'text/html', 'text/plain'].includes(reply.contentType)) {
    throw new TwilioError(12300, `Invalid Content-Type: ${reply.contentType || 'none'}`);
  }
  return parseDocument(reply.body);
}

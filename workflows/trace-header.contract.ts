/** The Temporal header that holds a W3C `traceparent`. */
export const TRACE_HEADER = 'traceparent';

export const MAX_SOURCE_BYTES = 2 * 2 ** 20;

/** Operators, fields, indices and `else if`s on the way to any one value. It bounds the depth of every later pass. */
export const MAX_CHAIN = 500;

export const MAX_SYNTAX_ERRORS = 100;

export const MAX_SOURCE_BYTES = 2 ** 20;

export const MAX_SYNTAX_ERRORS = 100;

export const syntaxMessages = {};

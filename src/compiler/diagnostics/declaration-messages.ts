export const declarationMessages = {};

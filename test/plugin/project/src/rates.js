export const tax = 1.5;

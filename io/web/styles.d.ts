/** Lets a page import its style sheet, which the bundler takes from there. */
declare module '*.css';

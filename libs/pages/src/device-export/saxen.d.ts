declare module 'saxen' {
  type Decode = (text: string) => string;
  interface Hooks {
    openTag: (name: string, attributes: () => Record<string, string>, decode: Decode) => void;
    closeTag: () => void;
    text: (text: string, decode: Decode) => void;
    cdata: (text: string) => void;
    attention: (declaration: string) => void;
    error: () => void;
    warn: () => void;
  }
  export class Parser {
    on<Name extends keyof Hooks>(name: Name, hook: Hooks[Name]): void;
    parse(xml: string): void;
  }
}

import { join } from 'node:path';
import ts from 'typescript';
import { PACKAGE_ROOT } from '#settings';

export function modelOf({ apiVersion, kind }: { apiVersion: string; kind: string }): string {
  return `kubernetes-models/${apiVersion}/${kind}`;
}

/** The models' own `validate` accepts unknown keys. Written as a typed literal, a manifest gets TypeScript's check. */
export function typeErrorsIn(manifests: any[]): string[] {
  const file = join(PACKAGE_ROOT, 'manifests.ts');
  const source = manifests
    .map((item, n) => `export const m${n}: import('${modelOf(item)}').I${item.kind} = ${JSON.stringify(item)};`)
    .join('\n');
  const options = { module: ts.ModuleKind.NodeNext, strict: true, types: [], lib: ['lib.es2023.d.ts'] };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === file ? source : ts.sys.readFile(name));
  const program = ts.createProgram([file], options, host);
  return program
    .getSemanticDiagnostics(program.getSourceFile(file))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '));
}

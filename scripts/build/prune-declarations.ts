// Most declarations are reached only by code. This keeps those that a user's types lead to.
import { dirname, resolve } from 'node:path';
import ts from 'typescript';

const EVERYTHING = '*';

function namesDeclared(statement: ts.Statement): string[] {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.map(({ name }) => name.getText());
  if (ts.isModuleDeclaration(statement)) return [];
  const { name } = statement as ts.DeclarationStatement;
  return name ? [name.text] : [];
}

class Declarations {
  private readonly source: ts.SourceFile;
  private readonly asked = new Set<string>();
  /** Statements, and the members of the lists of imports and exports. */
  private readonly kept = new Set<ts.Node>();

  constructor(
    private readonly path: string,
    text: string,
    private readonly open: (path: string) => Declarations,
  ) {
    this.source = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  }

  private follow(specifier: ts.Node, name: string): void {
    const { text } = specifier as ts.StringLiteral;
    if (text.startsWith('.')) this.open(resolve(dirname(this.path), text.replace(/\.js$/, '.d.ts'))).need(name);
  }

  private keep(node: ts.Node): void {
    if (this.kept.has(node)) return;
    this.kept.add(node);
    const visit = (child: ts.Node): void => {
      if (ts.isIdentifier(child)) this.need(child.text);
      if (ts.isImportTypeNode(child)) this.follow((child.argument as ts.LiteralTypeNode).literal, EVERYTHING);
      child.forEachChild(visit);
    };
    visit(node);
  }

  need(name: string): void {
    if (this.asked.has(name)) return;
    this.asked.add(name);
    // A long list of constants would otherwise be searched once for each of them.
    if (name !== EVERYTHING && this.asked.has(EVERYTHING)) return;
    const fits = (each: string): boolean => name === EVERYTHING || name === each;
    for (const statement of this.source.statements) {
      if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) {
        const names = namesDeclared(statement);
        if (names.length === 0 || names.some(fits) || name === 'default') this.keep(statement);
        continue;
      }
      const { moduleSpecifier: from } = statement;
      const members = membersOf(statement);
      const namespace = ts.isImportDeclaration(statement) && statement.importClause?.namedBindings;
      if (!members && (!namespace || !ts.isNamespaceImport(namespace) || fits(namespace.name.text))) {
        this.kept.add(statement);
        this.follow(from!, EVERYTHING);
      }
      for (const member of members?.filter((each) => fits(each.name.text)) ?? []) {
        this.kept.add(member);
        const original = (member.propertyName ?? member.name).text;
        if (from) this.follow(from, original);
        else this.need(original);
      }
    }
  }

  get text(): string {
    const parts = this.source.statements.map((statement) => {
      const members = membersOf(statement)?.filter((member) => this.kept.has(member));
      if (!members?.length) return this.kept.has(statement) ? statement.getFullText() : '';
      return statement
        .getFullText()
        .replace(/\{[^{}]*\}(?=[^{}]*$)/, `{ ${members.map((each) => each.getText()).join(', ')} }`);
    });
    return `${parts.join('').trim()}\nexport {};\n`;
  }
}

function membersOf(statement: ts.Statement): readonly ts.ImportOrExportSpecifier[] | undefined {
  const list = ts.isImportDeclaration(statement)
    ? !statement.importClause?.name && statement.importClause?.namedBindings
    : ts.isExportDeclaration(statement) && statement.exportClause;
  return list && 'elements' in list ? list.elements : undefined;
}

/** `texts` has every declaration file by its path. Gives the files that are needed, with what is needed of each. */
export function pruneDeclarations(texts: ReadonlyMap<string, string>, entries: readonly string[]): Map<string, string> {
  const files = new Map<string, Declarations>();
  const open = (path: string): Declarations => {
    if (!files.has(path)) files.set(path, new Declarations(path, texts.get(path)!, open));
    return files.get(path)!;
  };
  for (const path of entries) open(path).need(EVERYTHING);
  return new Map([...files].map(([path, file]) => [path, file.text]));
}

/** What the resolver jots down about names as it goes. It only appends, since most compilations never read it. */
import type { Span } from "../diagnostics/source.ts";
import type * as Ast from "../syntax/ast.ts";
import type { ForeignName } from "../foreign.ts";
import type { NameOf } from "./missing-cases.ts";
import type { Binding } from "./scope.ts";
import type { Origin, TypeSymbol } from "./signatures.ts";

type Word = Ast.Name | Ast.ConstructorName;

export class Notes {
  readonly bindings: Binding[] = [];
  /** Each use of a value's name, and at the same index what it meant. */
  readonly uses: Word[] = [];
  readonly meanings: (Binding | undefined)[] = [];
  readonly fields: (Ast.Field | Ast.Entry<unknown>)[] = [];
  readonly types: { readonly name: Word; readonly symbol: TypeSymbol; readonly extent: Span }[] = [];
  readonly typeUses: { readonly name: Word; readonly symbol: TypeSymbol | undefined }[] = [];
  /** Each name from a `javascript` import that a type uses, with the `origin` of that name's binding. */
  readonly javascriptTypeUses: { readonly name: Word; readonly origin: Origin }[] = [];
  /** Each type of JavaScript's that is named. */
  readonly foreignTypes: { readonly name: ForeignName; readonly span: Span }[] = [];
  /** Each name of another module's export. */
  readonly imports: { readonly name: Word; readonly origin: Origin }[] = [];
  readonly exports: { readonly name: Word; readonly binding?: Binding; readonly symbol?: TypeSymbol }[] = [];
  /** By the start of each warning of a missing case, what writes that case with other names for its constructors. */
  readonly missingCases = new Map<number, (nameOf: NameOf) => string | null>();

  use(name: Word, binding: Binding | undefined): void {
    this.uses.push(name);
    this.meanings.push(binding);
  }
}

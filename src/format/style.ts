/** The style: for each kind of form, where a line may or must end, and how far in the next one starts. */
import { type Form, type FormWord, type Group, isContextual, isOperator, isWord, keywordOf } from "../syntax/forms.ts";

/** How an item is joined to the one before it. All but the first two keep a line break that the author wrote. */
export type Join =
  | "tight"
  | "space"
  /** Breaks only where the author did. */
  | "kept"
  /** Also breaks if what follows does not fit, or what came before took several lines. */
  | "fill"
  /** As `fill`, and moves down if it takes several lines itself. */
  | "body"
  /** Breaks unless all the form's bindings fit on one line. */
  | "binding"
  /** Breaks unless the whole form fits on one line. */
  | "block";

export interface Joint {
  readonly join: Join;
  /** The indentation, from the item `from`, or else from the form's margin, which is mostly its bracket. */
  readonly by: number;
  readonly from?: number;
  /** `from` counts only if that item is the last to start on the form's first line, or only if it starts a line. */
  readonly when?: "alone" | "leading";
  /** Breaks when a form that was written on one line is too long. */
  readonly spills?: boolean;
  /** If the item stays on the line, its margin is the column of this item, or for `form` the form's own margin. */
  readonly lends?: number | "form";
}

/** Arguments line up under the first when the function's name is no longer than this. */
const SHORT_NAME = 4;

const SPACE: Joint = { join: "space", by: 2 };

/** The joint before each item. `hangs` says that the form may take its margin from what stands before it. */
export function jointsOf(group: Group, hangs: boolean): Joint[] {
  const plan = new Plan(group.items);
  const { items } = group;
  if (items.length === 0) return [];
  if (group.kind === "(") planRound(plan, group);
  else {
    const isRecord = group.kind === "{";
    const spills = isRecord || items.filter(isCompound).length * 2 >= items.length;
    const barred = plan.atBar;
    plan.part({ join: hangs ? "kept" : isRecord ? "space" : "tight", by: barred ? 0 : 2 }, isRecord && "lends");
    plan.parts(
      { join: "fill", from: 0, by: barred ? 2 : 0, spills },
      { join: "fill", from: 0, by: barred ? 0 : isRecord ? -2 : -1, spills },
      isRecord && "lends",
    );
  }
  return plan.joints;
}

export function jointsOfModule(forms: readonly Form[]): Joint[] {
  const plan = new Plan(forms);
  plan.part({ join: "kept", by: 0 }, "lends");
  plan.parts({ join: "block", by: 0 }, { join: "fill", by: 0 }, "lends");
  return plan.joints;
}

/** Whether the last item may stand level with its form, as the links of a chain of callbacks or of `IF`s do. */
export function isChain(group: Group): boolean {
  const last = group.items.at(-1);
  if (group.kind !== "(" || last?.kind !== "(") return false;
  const canLink = (link: Group): boolean => [null, "IF", "LET"].includes(formWord(link));
  if (!canLink(group) || !canLink(last) || group.items.some((item) => item.kind === "bar")) return false;
  return headText(group) === headText(last) || [group, last].some(({ items }) => items.some(isArrow));
}

function planRound(plan: Plan, group: Group): void {
  const { items } = group;
  const word = formWord(group);
  const step: Joint = { join: "block", by: 2 };
  const bar: Joint = { join: "block", by: 0 };
  plan.item({ join: "tight", by: 1 });
  switch (word) {
    case "FUNCTION":
      plan.header(SPACE);
      if (isWord(plan.next, "::")) plan.item({ join: "kept", by: 2 });
      return plan.clauses();
    case "MATCH":
    case "MATCHES":
    case "COND":
      return plan.clauses();
    case "TRY":
      plan.header({ join: "kept", by: 2 });
      return plan.clauses();
    case "IF":
      plan.part(SPACE);
      plan.header({ join: "body", by: 2, spills: true });
      return plan.parts(step, bar);
    case "WITH-LOOP":
      plan.header(SPACE);
      return plan.bindings();
    case "LET":
      return plan.bindings();
    case "DO":
      return plan.aligned("block", "block");
    case "SEQUENCE":
      return plan.parts({ join: "fill", by: 2, spills: true }, { join: "fill", by: 0, spills: true }, "lends");
    case "CONSTANT":
      return plan.aligned("block", "fill");
    case "WHEN":
    case "TEST":
    case "PIPE":
    case "FOR":
    case "USE":
      plan.part(SPACE, word === "FOR" || word === "USE");
      return plan.parts(step, bar, word !== "PIPE" && "lends");
    case "FINALLY":
      plan.header({ join: "kept", by: 2 });
      return plan.parts(step, bar, "lends");
    case "MUTUALLY-RECURSIVE":
      return plan.parts(step, bar);
    case "TYPE":
      plan.header(SPACE);
      if (isWord(plan.next, "<=")) {
        plan.item(SPACE);
        plan.item({ join: "kept", by: 2 });
      } else plan.part(plan.atBar ? bar : step);
      return plan.parts({ join: "fill", by: 2, spills: true }, { join: "fill", by: 0, spills: true });
    case "IMPORT":
    case "EXPORT": {
      if (word === "IMPORT") plan.header(SPACE);
      const from = plan.joints.length;
      const offset = plan.atBar ? 2 : 0;
      plan.part({ join: "fill", by: 2 - offset }, true);
      return plan.parts({ join: "fill", from, by: offset }, { join: "fill", from, by: offset - 2 }, true);
    }
    case "->":
      while (plan.joints.length < items.length - 1) plan.item(SPACE);
      return plan.parts(step, bar);
    case "ASYNC":
    case "TAILREC":
    case "EXPECT":
      if (items.length === 2) return plan.item(word === "EXPECT" ? SPACE : { ...SPACE, lends: "form" });
      break;
    default:
      // A new form does not type-check until it has a case, or is listed here as one that is laid out like a call.
      word satisfies "AND" | "OR" | "AS" | "AWAIT" | "JS" | "TAIL-CALL" | "WHERE" | "::" | null;
  }
  planCall(plan, items);
}

function planCall(plan: Plan, items: readonly Form[]): void {
  const head = items[0]!;
  const name = "text" in head ? head.text : "";
  const isInfix = isOperator(name) || name === "AND" || name === "OR";
  const isShort = name !== "" && name.length <= SHORT_NAME;
  const endsInAsync = items.length > 1 && isAsyncLambda(items.at(-1)!);
  const hasLambda = endsInAsync || items.some(isArrow);
  const under: Joint = isShort ? { join: "fill", from: 1, by: 0, when: "alone" } : { join: "fill", by: 2 };
  // Plain arguments stay beside the function, and each from the first compound one on gets a line.
  let spills = false;
  while (plan.next && !isArrow(plan.next)) {
    const at = plan.joints.length;
    spills ||= !hasLambda && (isCompound(plan.next) || plan.next.kind === "at");
    if (plan.atBar) plan.part({ join: "fill", by: 0, spills: true });
    else if (endsInAsync && at === items.length - 1) plan.part({ join: "fill", by: 2, lends: "form" });
    else if (at > 1) plan.part(isInfix ? { join: "fill", from: 1, by: 0, spills } : { ...under, spills });
    else {
      const lends = items.length === 2 && isPlain(plan.next) ? { lends: "form" as const } : {};
      plan.part({ join: isInfix ? "space" : isShort ? "kept" : "fill", by: 2, ...lends });
    }
  }
  let from = plan.joints.length;
  while (plan.next) {
    const at = plan.joints.length;
    if (isArrow(plan.next)) {
      plan.item({ join: "fill", by: 2 });
      from = at;
    } else plan.item(at < items.length - 1 ? SPACE : { join: "body", from, by: 2, when: "leading", spills: true });
  }
}

/** Whether the parts may be bindings, and whether their values then take their margin from the pattern. */
type Binds = boolean | "lends";

/** Gives the items of a form their joints, from left to right. */
class Plan {
  readonly joints: Joint[] = [];
  private readonly items: readonly Form[];

  constructor(items: readonly Form[]) {
    this.items = items;
  }

  get next(): Form | undefined {
    return this.items[this.joints.length];
  }

  get atBar(): boolean {
    return this.next?.kind === "bar";
  }

  item(joint: Joint): void {
    if (!this.next) return;
    const isSpread = this.items[this.joints.length - 1]?.kind === "at";
    this.joints.push(isSpread ? { join: "tight", from: this.joints.length - 1, by: 1 } : joint);
  }

  /** An item with the bars and `@` before it, and with its value or type if it is bound. */
  part(joint: Joint, binds: Binds = false): void {
    const start = this.joints.length;
    for (; this.atBar; joint = { join: "space", from: start, by: 2 }) this.item(joint);
    const from = this.joints.length;
    if (this.next?.kind === "at") this.item(joint);
    this.item(joint);
    if (!binds || !this.isBinder(this.joints.length)) return;
    this.item({ join: "space", from, by: 2 });
    const lends = binds === "lends" && this.next && isPlain(this.next) ? { lends: from } : {};
    this.item({ join: "kept", from, by: 2, ...lends });
  }

  /** A part that belongs beside the keyword, unless a bar sets it off. */
  header(joint: Joint): void {
    if (!this.atBar) this.part(joint);
  }

  parts(plain: Joint, barred: Joint, binds: Binds = false): void {
    while (this.next) this.part(this.atBar ? barred : plain, binds);
  }

  /** Steps, which line up under the first. */
  aligned(plain: Join, barred: Join): void {
    const from = this.joints.length;
    if (this.atBar) {
      this.part({ join: "block", by: 0 }, "lends");
      this.parts({ join: plain, by: 2 }, { join: barred, by: 0, spills: true }, "lends");
    } else {
      this.part({ join: "kept", by: 2 }, "lends");
      this.parts({ join: plain, from, by: 0 }, { join: barred, from, by: -2, spills: true }, "lends");
    }
  }

  /** Bindings, and then a body. */
  bindings(): void {
    const from = this.joints.length;
    const barred = this.atBar;
    for (let at; ;) {
      for (at = this.joints.length; this.items[at]?.kind === "bar";) at++;
      if (!this.isBinder(at + 1)) break;
      const by = this.atBar ? 0 : 2;
      if (barred) this.part({ join: "binding", by }, true);
      else this.part(at === from ? { join: "kept", by } : { join: "binding", from, by: by - 2 }, true);
    }
    this.parts({ join: "block", by: 2 }, { join: "block", by: 0 });
  }

  /** What is left of the header, and then the clauses. */
  clauses(): void {
    while (this.next && !this.atBar) this.item(SPACE);
    while (this.next) {
      this.part({ join: "block", by: 0 });
      if (isWord(this.next, "WHERE")) {
        this.item({ join: "body", by: 2 });
        this.header({ join: "space", by: 4 });
      }
      while (this.next && !this.atBar) this.item({ join: "body", by: 4 });
    }
  }

  private isBinder(at: number): boolean {
    return isWord(this.items[at], "<=") || isWord(this.items[at], "::");
  }
}

/** The word that makes a round group a form rather than a call. `PIPE` and its kin count even where they are bound. */
function formWord(group: Group): FormWord | "::" | null {
  const head = group.items[0];
  return head?.kind === "name" && isContextual(head.text) ? head.text : keywordOf(group);
}

function headText({ items: [head] }: Group): string | undefined {
  return head && "text" in head ? head.text : undefined;
}

/** A call, a list or a record: it has no clauses or body that must be seen to belong to its bracket. */
function isPlain(form: Form): boolean {
  return "items" in form && [null, "AWAIT"].includes(form.kind === "(" ? formWord(form) : null);
}

function isCompound(form: Form): boolean {
  return form.kind === "dotted" ? isCompound(form.object) : "items" in form && form.items.length > 0;
}

function isAsyncLambda(form: Form): boolean {
  return form.kind === "(" && keywordOf(form) === "ASYNC" && isWord(form.items[1], "->");
}

function isArrow(form: Form): boolean {
  return isWord(form, "->");
}

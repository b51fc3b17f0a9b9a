// Makes a body able to stop at its calls and to go on from there, without a generator. A call that is not stopped then
// allocates nothing. Every local becomes a parameter, so the function is resumed by calling it with what it saved:
//
//     function twice$($at, $, f, total, $0) {
//       $stopped: {
//         if ($at === 0) {
//           total = 1;
//           if (typeof ($0 = $callable(f)(site + 32)) === "symbol" && ($at = 1)) break $stopped;
//         }
//         $at = 0;
//         return $add(site, total, $first($0));
//       }
//       return $stop(twice$, $at, $, f, total, $base + [offset, …][$at - 1]);
//     }
//
// `$at` numbers the pause that a resumed call is on its way to, and is 0 otherwise. `$0` brings that pause's results.
// The body must have no `try`, and no function that could share one of its variables.

import type * as Js from "estree";
import * as js from "./builders.ts";
import { isConstant } from "./hoisting.ts";

/** The expressions that may give `$suspended`, which is the only symbol that any gives, each with its site's offset. */
export type Pauses = ReadonlyMap<Js.Node, number>;

const position = js.id("$at");
const results = js.id("$0");
const exit = "$stopped";

const isRunning = () => js.binary(position, "===", js.number(0));
const set = (name: js.Identifier, value: js.Expression) => js.statement(js.assign(name, value));
const bodyOf = (node: js.Statement) => (node.type === "BlockStatement" ? node.body : [node]);

/** Statements that a resumed call can enter only at the first, and only on its way to a pause up to `reach`. */
interface Segment {
  reach: number;
  statements: js.Statement[];
}

/** A place that holds an operand. */
type Slot = [holder: object, key: string | number];

/** The operands of a node that evaluates them all, in their order. */
function slotsOf(node: Js.Node): Slot[] {
  const each = (list: (Js.Node | null)[]) =>
    list.flatMap((item, index): Slot[] => (item?.type === "SpreadElement" ? slotsOf(item) : [[list, index]]));
  const fields = (...keys: string[]) => keys.map((key): Slot => [node, key]);
  switch (node.type) {
    case "CallExpression":
    case "NewExpression":
      return [
        ...(node.callee.type === "MemberExpression" ? slotsOf(node.callee) : fields("callee")),
        ...each(node.arguments),
      ];
    case "MemberExpression":
      return node.computed ? fields("object", "property") : fields("object");
    case "AssignmentExpression":
      return [...(node.left.type === "Identifier" ? [] : slotsOf(node.left)), ...fields("right")];
    case "BinaryExpression":
      return fields("left", "right");
    case "ArrayExpression":
      return each(node.elements);
    case "UnaryExpression":
    case "SpreadElement":
      return fields("argument");
    default:
      throw new Error(`a ${node.type} cannot be resumed`);
  }
}

class Resumable {
  readonly locals = new Map<string, js.Identifier>();
  /** Of each pause so far. */
  readonly sites: number[] = [];
  private readonly pauses: Pauses;
  /** The pauses, and all that contains one. */
  private readonly pausing = new Set<unknown>();
  private segments: Segment[] = [];
  /** How many operands of the current statement are kept across a pause. */
  private heldCount = 0;
  /** Of the current statement, for all that is made of it. */
  private origin: number | undefined;

  constructor(body: js.Statement[], pauses: Pauses) {
    this.pauses = pauses;
    this.mark(body);
  }

  /** What `fill` adds, with each segment but the last behind its test. */
  block(fill: () => void): js.Statement[] {
    const outer = this.segments;
    const segments: Segment[] = [{ reach: 0, statements: [] }];
    this.segments = segments;
    fill();
    this.segments = outer;
    return segments.flatMap(({ reach, statements }, index) => {
      if (index === segments.length - 1 || statements.length === 0) return statements;
      const test = reach === 0 ? isRunning() : js.binary(position, "<=", js.number(reach));
      return js.branch(test, js.block(statements));
    });
  }

  statements(nodes: js.Statement[]): void {
    const outer = this.origin;
    for (const node of nodes) {
      this.heldCount = 0;
      this.origin = node.origin ?? outer;
      this.statement(node);
    }
    this.origin = outer;
  }

  private mark(node: object): boolean {
    let pauses = this.pauses.has(node as Js.Node);
    for (const key in node) {
      const child = (node as Record<string, unknown>)[key];
      if (typeof child === "object" && child !== null && this.mark(child)) pauses = true;
    }
    if (pauses) this.pausing.add(node);
    return pauses;
  }

  private add(statement: js.Statement): void {
    statement.origin ??= this.origin;
    this.segments[this.segments.length - 1].statements.push(statement);
  }

  /** Adds a statement that leads to the latest pause. */
  private addEntry(statement: js.Statement): void {
    this.segments.push({ reach: this.sites.length, statements: [] });
    this.add(statement);
  }

  private statement(node: js.Statement): void {
    if (node.type === "VariableDeclaration") {
      for (const { id, init } of node.declarations) {
        this.locals.set((id as js.Identifier).name, id as js.Identifier);
        if (node.kind !== "var") this.effect(js.assign(id as js.Identifier, init ?? js.nil()));
      }
    } else if (!this.pausing.has(node)) {
      this.add(node);
    } else if (node.type === "ExpressionStatement") {
      this.effect(node.expression);
    } else if (node.type === "ReturnStatement") {
      this.add({ ...node, argument: this.value(node.argument as js.Expression) });
    } else if (node.type === "BlockStatement") {
      this.statements(node.body);
    } else if (node.type === "IfStatement") {
      const { consequent, alternate } = node;
      const test = this.value(node.test);
      if (!this.pausing.has(consequent) && !this.pausing.has(alternate)) this.add({ ...node, test });
      else this.choose(test, this.filler(consequent), alternate ? this.filler(alternate) : undefined);
    } else if (node.type === "LabeledStatement") {
      const { label, body } = node;
      const inner =
        body.type === "BlockStatement" ? js.block(this.block(this.filler(body))) : this.loop(body);
      this.addLoopOrBlock(js.labelled(label.name, inner));
    } else {
      this.addLoopOrBlock(this.loop(node));
    }
  }

  private filler(node: js.Statement): () => void {
    return () => this.statements(bodyOf(node));
  }

  /** If its only pauses were in a loop's header, it belongs to the segment that they began. */
  private addLoopOrBlock(statement: js.Statement): void {
    if (this.segments[this.segments.length - 1].reach === this.sites.length) this.add(statement);
    else this.addEntry(statement);
  }

  /** Adds the loop's declarations, and gives the rest of it. */
  private loop(node: js.Statement): js.Statement {
    if (node.type !== "ForStatement" && node.type !== "WhileStatement")
      throw new Error(`a ${node.type} cannot be resumed`);
    const { init = null, update = null, test = null, body } = node as Js.ForStatement;
    if (init) this.statement(init as Js.VariableDeclaration);
    const testsInside = this.pausing.has(test);
    const statements = this.block(() => {
      if (test && testsInside) this.add(js.branch(js.not(this.value(test)), js.jump("BreakStatement")));
      this.statements(bodyOf(body));
    });
    return js.loop(
      null,
      test && !testsInside ? js.or([js.not(isRunning()), test]) : null,
      update,
      statements,
    );
  }

  /** An `if` with a pause in a branch. A resumed call takes the branch that has its own. */
  private choose(test: js.Expression, fillConsequent: () => void, fillAlternate?: () => void): void {
    const before = this.sites.length;
    const consequent = js.block(this.block(fillConsequent));
    const middle = this.sites.length;
    const alternate = fillAlternate && js.block(this.block(fillAlternate));
    const choice =
      middle === before
        ? js.and([isRunning(), test])
        : middle === this.sites.length
          ? js.or([js.not(isRunning()), test])
          : js.conditional(isRunning(), test, js.binary(position, "<=", js.number(middle)));
    this.addEntry(js.branch(choice, consequent, alternate));
  }

  private effect(node: js.Expression): void {
    const rest = node.type === "AssignmentExpression" ? this.withOperands(node) : this.value(node);
    if (rest.type !== "Identifier") this.add(js.statement(rest));
  }

  private newHolder(): js.Identifier {
    const holder = js.id(`$held${++this.heldCount}`);
    this.locals.set(holder.name, holder);
    return holder;
  }

  /** Adds the steps up to the expression's last pause, and gives what is left of it. */
  private value(node: js.Expression): js.Expression {
    if (!this.pausing.has(node)) return node;
    const site = this.pauses.get(node);
    if (site !== undefined)
      return this.pause(node.type === "CallExpression" ? this.withOperands(node) : node, site);
    if (node.type === "LogicalExpression") return this.logical(node);
    if (node.type === "ConditionalExpression") return this.conditional(node);
    if (node.type !== "SequenceExpression") return this.withOperands(node);
    const [steps, last] = js.splitSequence(node);
    for (const step of steps) this.effect(step);
    return this.value(last);
  }

  private pause(code: js.Expression, site: number): js.Expression {
    const isStopped = js.isType(js.assign(results, code), "symbol");
    const note = js.assign(position, js.number(this.sites.push(site)));
    this.add(js.branch(js.and([isStopped, note]), js.jump("BreakStatement", exit)));
    this.addEntry(set(position, js.number(0)));
    return results;
  }

  private withOperands(node: js.Expression): js.Expression {
    const slots = slotsOf(node);
    const operands = slots.map(([holder, key]) => Reflect.get(holder, key) as js.Expression);
    const last = operands.findLastIndex((operand) => this.pausing.has(operand));
    for (let index = 0; index <= last; index++) {
      const staysRight = index === last || isConstant(operands[index]);
      let code = this.value(operands[index]);
      if (!staysRight) {
        const holder = this.newHolder();
        this.add(set(holder, code));
        code = holder;
      }
      Reflect.set(slots[index][0], slots[index][1], code);
    }
    return node;
  }

  /** The site of an expression's one pause, if nothing is evaluated after it. A slow path is such a pause. */
  private finalSite(node: js.Expression): number | undefined {
    const { pausing } = this;
    const site = this.pauses.get(node);
    if (site !== undefined) {
      const operands = node.type === "CallExpression" ? [node.callee, ...node.arguments] : [];
      return operands.some((operand) => pausing.has(operand)) ? undefined : site;
    }
    return node.type === "LogicalExpression" && !pausing.has(node.left)
      ? this.finalSite(node.right)
      : undefined;
  }

  private logical(node: Js.LogicalExpression): js.Expression {
    const { operator, right } = node;
    const left = this.value(node.left);
    if (!this.pausing.has(right)) return { ...node, left };
    const site = this.finalSite(right);
    if (site !== undefined) return this.pause({ ...node, left }, site);
    const holder = this.newHolder();
    this.add(set(holder, left));
    const goesOn = operator === "??" ? js.isNil(holder) : operator === "&&" ? holder : js.not(holder);
    this.choose(goesOn, this.setter(holder, right));
    return holder;
  }

  private conditional(node: Js.ConditionalExpression): js.Expression {
    const { consequent, alternate } = node;
    const test = this.value(node.test);
    const branches = [consequent, alternate].filter((branch) => this.pausing.has(branch));
    if (branches.length === 0) return { ...node, test };
    const site = branches.length === 1 ? this.finalSite(branches[0]) : undefined;
    if (site !== undefined) return this.pause({ ...node, test }, site);
    const holder = this.newHolder();
    this.choose(test, this.setter(holder, consequent), this.setter(holder, alternate));
    return holder;
  }

  private setter(holder: js.Identifier, node: js.Expression): () => void {
    return () => {
      const code = this.value(node);
      this.add(set(holder, code));
    };
  }
}

/** `$begin` first calls it with 0 and `parameters`. `stop` is given the offset of the site, and the values to resume with. */
export function resumableFunction(
  name: js.Identifier,
  parameters: js.Identifier[],
  body: js.Statement[],
  pauses: Pauses,
  stop: (offset: js.Expression, saved: js.Expression[]) => js.Expression,
): js.Expression {
  const resumable = new Resumable(body, pauses);
  const statements = resumable.block(() => resumable.statements(body));
  resumable.locals.delete(results.name);
  const saved = [position, ...parameters, ...resumable.locals.values()];
  const offset = js.member(js.array(resumable.sites.map(js.number)), js.binary(position, "-", js.number(1)));
  // An engine leaves out an operator that has never run. Until a call is resumed, it then drops every test of `$at`.
  const start = set(
    position,
    js.conditional(isRunning(), js.number(0), js.binary(position, "|", js.number(0))),
  );
  return js.functionOf(
    name,
    [...saved, results],
    [start, js.labelled(exit, js.block(statements)), js.returns(stop(offset, saved))],
  );
}

// Recognises a plain chunk: one with no function, call or loop, such as saved data, settings or a formula.
// Each part of it runs at most once, so evaluating its tree is much faster than compiling it.

import type { PlainChunk } from "../../runtime/loading/compiler-contract.ts";
import type { LuaVersion } from "../../runtime/versions.ts";
import { analyseScopes } from "../analysis/scopes/scopes.ts";
import type { Statement, TableConstructor } from "../syntax/ast.ts";
import { dialectOf } from "../syntax/dialect.ts";
import { StatementParser } from "../syntax/statement-parser.ts";
import { LuaSyntaxError } from "../syntax/syntax-error.ts";
import { Evaluation, type LiteralTable } from "./evaluation.ts";
import { giveUp, unlessGivenUp } from "./giving-up.ts";
import { LiteralReader } from "./literal-tables.ts";

/** In bytes. The neighbours of a constructor that is no literal are mostly none either. */
const pauseAfterFailure = 1024;

/** Most texts are code, and show it within their first few tokens. */
class PlainParser extends StatementParser {
  /** No constructor before this offset is tried as a literal. */
  private nextTry = 0;

  protected override table(): TableConstructor | LiteralTable {
    const { source, dialect, start, line, levels } = this;
    if (start < this.nextTry) return super.table();
    const reader = new LiteralReader(source, dialect, start);
    let unused = unlessGivenUp(() => reader.table(levels));
    if (unused === undefined) {
      this.nextTry = reader.offset + pauseAfterFailure;
      return super.table();
    }
    this.end = reader.offset;
    this.next();
    const make = () => {
      const table = unused ?? new LiteralReader(source, dialect, start).table(levels);
      unused = undefined;
      return table;
    };
    return { type: "Table", start, end: this.previousEnd, line, fields: [], make };
  }

  protected override call(): never {
    return giveUp();
  }

  protected override functionBody(): never {
    return giveUp();
  }
}

function isPlain(node: Statement): boolean {
  if (node.type === "Local") return node.names.every(({ attribute }) => attribute !== "close");
  if (node.type === "Assignment") return node.targets.length + node.values.length === 2 && !node.declares;
  return node.type === "Return" || node.type === "Do" || node.type === "If";
}

/** Nothing for any other chunk. A syntax error is left for the compiler to report. */
export function readPlainChunk(text: string, version: LuaVersion): PlainChunk | undefined {
  const dialect = dialectOf(version);
  try {
    const chunk = unlessGivenUp(() => new PlainParser(text, dialect).chunk());
    const scopes = chunk && analyseScopes(chunk, dialect);
    if (!chunk || !scopes?.statements.every(isPlain)) return undefined;
    return (environment, values) => new Evaluation(text, scopes, environment, values).run(chunk.body);
  } catch (error) {
    if (error instanceof LuaSyntaxError) return undefined;
    throw error;
  }
}

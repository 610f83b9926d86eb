/** Runs the part of IEC 61131-3 Structured Text that the export uses. Case is ignored, and times are milliseconds. */

const WORDS = { AND: '&&', OR: '||', NOT: '!', TRUE: 'true', FALSE: 'false' };

function readBlock(text) {
  const declared = new Map();
  const sections = /\bVAR(?:_INPUT|_OUTPUT)?( RETAIN)?\n([^]*?)END_VAR/g;
  for (const [, retain, lines] of text.matchAll(sections)) {
    for (const [, name, type, initial] of lines.matchAll(/(\w+) : (\w+)(?: := (\w+))?;/g)) {
      if (declared.has(name)) throw new Error(`${name} is declared twice`);
      declared.set(name, { type, initial: initial === 'TRUE', retained: retain !== undefined });
    }
  }
  const variable = (name) => {
    if (!declared.has(name)) throw new Error(`${name} is not declared`);
    return `v.${name}`;
  };
  const translate = (token, amount, unit, name, member) => {
    if (amount !== undefined) return String(amount * (unit === 'S' ? 1000 : 1));
    if (member !== undefined) return `${variable(name)}.values${member}`;
    const control = { IF: 'if (', ELSIF: '} else if (', THEN: ') {', ELSE: '} else {', END_IF: '}', ':=': '=' };
    return control[token] ?? WORDS[token] ?? variable(token);
  };
  const expression = (code) => code.replace(/T#(\d+)(MS|S)|([A-Z]\w*)(\.\w+)?|:=/g, translate);
  const statements = text.replace(sections, '').split(';');
  const body = statements.map((statement) => {
    const call = /^\s*(\w+)\(IN := ([^,]+),\s+PT := (\S+), ELAPSED := (\w+)\)$/.exec(statement);
    if (call === null) return expression(statement);
    const [IN, PT, ELAPSED] = call.slice(2).map(expression);
    return `${variable(call[1])}.call({ IN: ${IN}, PT: ${PT}, ELAPSED: ${ELAPSED} })`;
  });
  return { declared, run: new Function('v', body.join(';')) };
}

/** Makes an instance of the last function block in a text. */
export function instantiate(text) {
  const code = text.replace(/\(\*[^]*?\*\)/g, '').toUpperCase();
  const found = [...code.matchAll(/\bFUNCTION_BLOCK (\w+)([^]*?)END_FUNCTION_BLOCK/g)];
  const blocks = new Map(found.map(([, name, body]) => [name, readBlock(body)]));
  const make = ({ declared, run }) => {
    const start = ({ type, initial }) => (type === 'BOOL' ? initial : type === 'TIME' ? 0 : make(blocks.get(type)));
    const values = Object.fromEntries([...declared].map(([name, about]) => [name, start(about)]));
    const retained = [...declared.keys()].filter((name) => declared.get(name).retained);
    return { values, retained, call: (inputs) => run(Object.assign(values, inputs)) };
  };
  return make([...blocks.values()].at(-1));
}

import type { FunctionName, Syntax } from '../../engine/formula/syntax.ts';

const GREEK = new Set(
  `alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega
   Gamma Delta Theta Lambda Sigma Phi Psi Omega`.split(/\s+/),
);

const SIGNS: Readonly<Record<string, string>> = {
  '<=': '\\le',
  '>=': '\\ge',
  and: '\\;\\text{ and }\\;',
  or: '\\;\\text{ or }\\;',
};

const FUNCTIONS: Partial<Record<FunctionName, string>> = {
  asin: '\\arcsin',
  acos: '\\arccos',
  atan: '\\arctan',
  log: '\\ln',
  log10: '\\log_{10}',
  log2: '\\log_2',
};

const parenthesised = (tex: string): string => `\\left(${tex}\\right)`;

function word(text: string): string {
  if (GREEK.has(text)) return `{\\${text}}`;
  const escaped = text.replace(/[_$]/g, '\\$&');
  return text.length > 1 && !/^\d+$/.test(text) ? `\\mathit{${escaped}}` : `{${escaped}}`;
}

/** `theta1` and `x_tip` get subscripts. */
function name(text: string): string {
  const [, stem, digits, label] = /^([^_]*?[^\d_])(?:(\d+)|_(.+))$/.exec(text) ?? [];
  return stem ? `{${word(stem)}_{${word(digits ?? label)}}}` : word(text);
}

function number(value: number): string {
  const [mantissa, exponent] = String(value).split('e');
  return exponent ? `{${mantissa}\\times 10^{${Number(exponent)}}}` : mantissa;
}

/** For places that group by themselves, such as a numerator. */
function bare(node: Syntax): string {
  return node.type === 'group' ? bare(node.operand) : toTex(node);
}

/** A fraction or a root holds together without the parentheses that LaTeX's braces have become. */
function group(inner: Syntax): string {
  if (inner.type === 'group') return group(inner.operand);
  const isWhole = inner.type === 'call' || (inner.type === 'product' && inner.operators.at(-1) === '/');
  return isWhole ? toTex(inner) : parenthesised(toTex(inner));
}

function power(base: Syntax, exponent: Syntax): string {
  const simple = ['name', 'call'].includes(base.type) || /^[\d.]+$/.test(toTex(base));
  return `{${simple ? toTex(base) : parenthesised(bare(base))}}^{${bare(exponent)}}`;
}

function call(functionName: FunctionName, operands: readonly Syntax[]): string {
  if (functionName === 'sqrt') return `\\sqrt{${bare(operands[0])}}`;
  if (functionName === 'abs') return `\\left|${bare(operands[0])}\\right|`;
  if (functionName === 'pow') return power(operands[0], operands[1]);
  const operator = FUNCTIONS[functionName] ?? `\\operatorname{${functionName}}`;
  return `${operator}{${parenthesised(operands.map(bare).join(',\\,'))}}`;
}

/** A dot is written only where leaving it out would read as something else. */
function factors(nodes: readonly Syntax[]): string {
  const texts = nodes.map(toTex);
  return texts
    .map((tex, i) => (i === 0 ? '' : /^\{*(\d|-|\\frac)/.test(tex) ? '\\cdot ' : '\\,') + tex)
    .join('');
}

/** Each divisor takes all that stands before it as its numerator. */
function product(operands: readonly Syntax[], operators: readonly string[]): string {
  const last = operators.lastIndexOf('/');
  if (last < 0) return factors(operands);
  const above =
    last === 0 ? bare(operands[0]) : product(operands.slice(0, last + 1), operators.slice(0, last));
  const rest = operands.slice(last + 2);
  return `\\frac{${above}}{${bare(operands[last + 1])}}${rest.length ? `\\cdot ${factors(rest)}` : ''}`;
}

/** Shows how a formula was read, so that a slip in precedence can be seen. */
export function toTex(node: Syntax): string {
  switch (node.type) {
    case 'number':
      return number(node.value);
    case 'name':
      return name(node.name);
    case 'call':
      return call(node.name, node.operands);
    case 'power':
      return power(node.base, node.exponent);
    case 'group':
      return group(node.operand);
    case 'negate':
      return `{-${toTex(node.operand)}}`;
    case 'not':
      return `\\text{not }${toTex(node.operand)}`;
    case 'degrees':
      return `{${node.operand.type === 'group' ? parenthesised(bare(node.operand)) : toTex(node.operand)}}^\\circ`;
    case 'product':
      return product(node.operands, node.operators);
    default: {
      const signs = node.operators.map((sign) => ` ${SIGNS[sign] ?? sign} `);
      return node.operands.map((operand, i) => toTex(operand) + (signs[i] ?? '')).join('');
    }
  }
}

import { Command } from 'commander';
import { strToU8, zipSync } from 'fflate';
import { sourceCommand } from '../../src/cli/flags.js';
import { averaged } from '../../src/market/valuation.js';
import { resolveScenario } from '../../src/scenario/resolve.js';

/** Each type's points as read, and what the reader said. */
export async function readWithNotes(path, options = {}) {
  const notes = [];
  const { written } = await resolveScenario(path, { ...options, onNote: (note) => notes.push(note) });
  const rounded = (points) => averaged(points).map(([n, value]) => [n, Number(value.toFixed(9))]);
  return {
    curves: Object.fromEntries(written.map(({ name, valuation }) => [name, rounded(valuation.points)])),
    notes: notes.join('\n'),
  };
}

export const read = async (path, options) => (await readWithNotes(path, options)).curves;

/** The options that these words of a command line give. */
export function optionsOf(words) {
  return sourceCommand(new Command().exitOverride(), 'check', '')
    .parse(['file', ...words], { from: 'user' })
    .opts();
}

/** The flags of each reading that a message advises, as a shell would split them. */
export function adviceIn(message) {
  const words = (line) =>
    line.match(/(?:'[^']*'|\\'|\S)+/g).map((word) => word.replace(/'([^']*)'|\\(')/g, '$1$2'));
  return message
    .split('\n')
    .filter((line) => line.startsWith('  --'))
    .map(words);
}

/** Reads a file as a user does who pastes the first advice. */
export async function readAsAdvised(path) {
  try {
    return { curves: await read(path), flags: [] };
  } catch (error) {
    const [flags] = adviceIn(error.message);
    if (!flags) throw error;
    return { curves: await read(path, optionsOf(flags)), flags };
  }
}

const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** An .xlsx file. Each sheet is a list of rows, or else the XML inside its sheetData. */
export function workbook(sheets) {
  const names = Object.keys(sheets);
  const cellXml = (value, place) =>
    /^-?\d+(\.\d+)?$/.test(value)
      ? `<c r="${place}"><v>${value}</v></c>`
      : `<c r="${place}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const letters = (c) => (c < 26 ? '' : letters(Math.floor(c / 26) - 1)) + String.fromCharCode(65 + (c % 26));
  const rowXml = (row, r) =>
    `<row r="${r + 1}">${row.map((value, c) => (value === '' ? '' : cellXml(value, `${letters(c)}${r + 1}`))).join('')}</row>`;
  const parts = {
    'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets>${names.map((name, k) => `<sheet name="${name}" sheetId="${k + 1}" r:id="r${k}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, k) => `<Relationship Id="r${k}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${k + 1}.xml"/>`).join('')}</Relationships>`,
  };
  Object.values(sheets).forEach((rows, k) => {
    const data = typeof rows === 'string' ? rows : rows.map(rowXml).join('');
    parts[`xl/worksheets/sheet${k + 1}.xml`] =
      `<worksheet xmlns="${MAIN}"><sheetData>${data}</sheetData></worksheet>`;
  });
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))),
  );
}

import { expect, test } from 'vitest';
import { sequenceFile } from '../../../../agents/buyers/arrivals/sequence-file.js';
import { file } from '../../../support/index.js';

const TYPES = ['lab', 'café', 'a, b', '# 1'];
const open = (content) => sequenceFile({ file: file('s.csv', content), repeat: false }, TYPES);

test.each([
  ['ids that start with "#"', 'id,type\n#N/A,lab\n#17,café\n'],
  ['a header that starts with "#"', '#,type\n1,lab\n2,café\n'],
  ['comments', '# id, type\nid,type\n1,lab\n# 2,lab\n# so, "far\n#note\n3,café\n'],
  ['a cell of several lines', 'id,type,note\n1,lab,"rang twice\r\n2,lab,\r\n"\n2,café,ok\n'],
  ['a cell that closes on a line like a comment', 'note,type\n"first\n# second",lab\nok,café\n'],
  ['a header of several lines', '"order\nnumber",Type\n1,lab\n2,café\n'],
  ['a separator line', '\ufeffsep=;\r\nid,x;type\r\n1,5;lab\r\n2;café\r\n'],
  ['a separator line above a list', 'sep=,\ntype\nlab\ncafé\n'],
  ['a title, bars and a second header', 'Buyers, March\n\nid|type\n1|lab\nid|type\n|\n2|café'],
  ['a legacy code page', Buffer.from('id\ttype\n1\tlab\n2\tcafé', 'latin1')],
])('a sequence may have %s', (_, content) => expect([...open(content)]).toEqual(['lab', 'café']));

test.each(['a, b\n# 1\n', 'type,id\n"a, b",1\n# 1,2\n'])(
  'names may look like rows or comments in %j',
  (content) => expect([...open(content)]).toEqual(['a, b', '# 1']),
);

test.each([
  ['id,type\n#N/A,lbb\n', ':2: "lbb" is no type'],
  ['id,type\n#17,lbb\n', ':2: "lbb" is no type'],
  ['type,id\n#N/A,1\n', ':2: "#N/A" is no type'],
  ['lab\n#REF!\n', ':2: "#REF!" is no type'],
  ['id,type\n"1\n2",lab\n3,\n', ':4: "3," is no type'],
  ['id,type\n1,lab\n"2,lab\n3,lab\n', ':3: a quotation mark is never closed'],
  ['PK\x03\x04\x14\0\0\0', 'save the table in it as CSV'],
])('no buyer is skipped in silence in %j', (content, message) =>
  expect(() => [...open(content)]).toThrow(message),
);

test('a table is read only as far as it is needed', () => {
  const names = open(`id,type\n${'1,lab\n'.repeat(20_000)}${'x'.repeat(2 ** 21)}`);
  expect(names.next().value).toBe('lab');
  expect(() => [...names]).toThrow(':20002: this line is over 1 MB long');
});

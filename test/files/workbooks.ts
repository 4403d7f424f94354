import { strToU8, zipSync } from 'fflate';

/** A workbook of one sheet, from the XML of its parts. */
export function workbook(rows: string, { texts = '', styles = '', settings = '' } = {}) {
  const parts = {
    'xl/workbook.xml': `<workbook>${settings}<sheets><sheet name="List" r:id="rId1"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="rId1" Type="x/worksheet" Target="worksheets/sheet1.xml"/></Relationships>',
    'xl/worksheets/sheet1.xml': `<x:worksheet><x:sheetData>${rows}</x:sheetData></x:worksheet>`,
    'xl/sharedStrings.xml': `<sst>${texts}</sst>`,
    'xl/styles.xml': `<styleSheet>${styles}</styleSheet>`,
  };
  const files = Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]);
  return Buffer.from(zipSync(Object.fromEntries(files)));
}

/** The same archive, with its directory giving one part another unpacked size. */
export function claiming(archive: Buffer, part: string, size: number) {
  const copy = Buffer.from(archive);
  copy.writeUInt32LE(size, copy.lastIndexOf(part) - 22);
  return copy;
}

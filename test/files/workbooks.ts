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

/** An .ods workbook, from the XML of each sheet's rows by its name. */
export function ods(sheets: Record<string, string>, styles = '') {
  const tables = Object.entries(sheets).map(
    ([name, rows]) =>
      `<table:table table:name="${name}" table:style-name="${name}">${rows}</table:table>`,
  );
  const content = `<office:document-content><office:automatic-styles>${styles}</office:automatic-styles><office:body><office:spreadsheet>${tables.join('')}</office:spreadsheet></office:body></office:document-content>`;
  return Buffer.from(zipSync({ 'content.xml': strToU8(content) }));
}

/** A cell that starts with `<` is given as XML. */
export function odsRow(...cells: string[]) {
  const xml = cells.map((cell) =>
    cell.startsWith('<') ? cell : `<table:table-cell><text:p>${cell}</text:p></table:table-cell>`,
  );
  return `<table:table-row>${xml.join('')}</table:table-row>`;
}

export function xlsxRow(...cells: string[]) {
  const xml = cells.map((cell) =>
    cell.startsWith('<') ? cell : `<c t="inlineStr"><is><t>${cell}</t></is></c>`,
  );
  return `<row>${xml.join('')}</row>`;
}

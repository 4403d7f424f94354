// A page's forms as a browser would send them.
import { Parser } from 'htmlparser2';

interface Form {
  action?: string;
  buttons: string[];
  values: Record<string, string>;
  /** Each field that a person can fill in, with its options if it is a choice. */
  fields: Record<string, string[] | null>;
}

/** The first form with such a button. */
export function formWith({ html }, button: RegExp | string): Form {
  const forms: Form[] = [];
  let [form, field, within]: [Form?, string?, string?] = [];
  new Parser({
    onopentag(tag, { action, name, type, value, checked, selected }) {
      within = tag;
      if (tag === 'form') forms.push((form = { action, buttons: [], values: {}, fields: {} }));
      if (['input', 'select', 'textarea'].includes(tag)) {
        field = name;
        if (type !== 'hidden') form.fields[name] = tag === 'select' ? [] : null;
        if (type !== 'checkbox') form.values[name] = value ?? '';
        else if (checked !== undefined) form.values[name] = value ?? 'on';
      }
      if (tag === 'option' && (form.fields[field].push(value) === 1 || selected !== undefined))
        form.values[field] = value;
    },
    ontext(text) {
      if (within === 'textarea') form.values[field] += text;
      if (within === 'button') form.buttons.push(text);
    },
    onclosetag: () => (within = undefined),
  }).end(html);
  return forms.find(({ buttons }) => buttons.some((label) => label.match(button)));
}

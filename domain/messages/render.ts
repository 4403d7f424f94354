import { Liquid, type LiquidOptions } from 'liquidjs';
import type { Config, Template } from '../config/config.js';
import type { Field } from '../config/field.js';
import { languageOf, type Language } from '../languages/locale.js';
import { ENGLISH, type Translator } from '../languages/translator.js';
import { Refusal } from '../refusal.js';
import { defaultTemplatesIn } from './default-templates.js';
import { layOutHtml, withOptOut } from './html-layout.js';
import { sampleVariables } from './sample-variables.js';
import { fillHtml, fillText, type Secrets } from './secrets.js';
import type { Variables } from './variables.js';

export interface Letter {
  subject: string;
  text: string;
  html: string;
  /** For a reminder: where one click stops them. */
  optOutUrl: string | null;
}

export const TEMPLATE_LIMITS: LiquidOptions = {
  // With templates of its own, Liquid never looks for an `include` on the disk.
  templates: {},
  strictVariables: true,
  strictFilters: true,
  lenientIf: true,
  parseLimit: 200_000,
  renderLimit: 1000,
  memoryLimit: 2_000_000,
};
const plain = new Liquid(TEMPLATE_LIMITS);
const escaping = new Liquid({ ...TEMPLATE_LIMITS, outputEscape: 'escape' });

function lookUpTemplate(config: Config, name: string, language: Language): Template | undefined {
  const own = config.templates.filter(({ code }) => code === name);
  const ownIn = (wanted?: Language): Template | undefined =>
    own.find((each) => each.language === wanted);
  return (
    ownIn(language) ??
    ownIn(undefined) ??
    defaultTemplatesIn(language).find(({ code }) => code === name) ??
    // A reminder that the club made up has no default, and must still go out.
    ownIn(languageOf(config.organisation.locale)) ??
    own[0]
  );
}

/** The club's version in that language, else its version with no language, else the default. */
export function templateNamed(
  config: Config,
  name: string,
  language = languageOf(config.organisation.locale),
): Template {
  const template = lookUpTemplate(config, name, language);
  if (!template) throw Refusal.missing('template', name);
  return template;
}

/**
 * The reader's formats, with the words of the version that they get, since `membership` and
 * `term.dates` finish its sentences. A version with no language is taken to be in the club's.
 */
export function translatorOfLetter(config: Config, name: string, reader: Translator): Translator {
  const version = lookUpTemplate(config, name, reader.language);
  return reader.speaking(version?.language ?? languageOf(config.organisation.locale));
}

/** The subject is never given a secret, since it is shown in lists and notifications. */
export function render(template: Template, variables: Variables, secrets: Secrets = {}): Letter {
  // A line break in a subject would start a new header.
  const subject = fill(plain, template.subject, variables)
    .replace(/[\s\p{Control}]+/gu, ' ')
    .trim();
  const text = fill(plain, template.text, variables).trim();
  const { optOut } = variables.links;
  const t = ENGLISH.speaking(variables.language);
  const own = template.html && fill(escaping, template.html, variables);
  const fillIn = (html: string): string | null => {
    const filled = fillHtml(html, secrets);
    // The way out is added to any template that does not offer it itself.
    const lacksWayOut = optOut && !filled?.includes(secrets.optOut ?? optOut);
    return lacksWayOut ? fillHtml(withOptOut(html, optOut, t('footer.optOut')), secrets) : filled;
  };
  const whole =
    optOut && !text.includes(optOut)
      ? `${text}\n\n${t('footer.optOutText', { link: optOut })}`
      : text;
  return {
    subject,
    text: fillText(whole, secrets),
    html: (own && fillIn(own)) || (fillIn(layOutHtml({ subject, text }, variables)) ?? ''),
    optOutUrl: secrets.optOut ?? null,
  };
}

/** Tries each part on sample values, so that a mistake shows when it is saved, not when it is due. */
export function templateProblems(
  template: Template,
  fields: Field[] = [],
): { part: string; message: string }[] {
  return (['subject', 'text', 'html'] as const).flatMap((part) => {
    try {
      if (['sign-in', 'confirm-email', 'confirm-application'].includes(template.code))
        checkSignIn(template[part], part, fields);
      else fill(plain, template[part] ?? '', sampleVariables(fields));
      return [];
    } catch (error) {
      return [{ part, message: error instanceof Error ? error.message : String(error) }];
    }
  });
}

/** A sign-in letter is about no term. Its link must be in the body, since a subject is given none. */
function checkSignIn(source: string | undefined, part: string, fields: Field[]): void {
  if (source === undefined) return;
  const variables = {
    ...sampleVariables(fields),
    plan: null,
    term: null,
    seat: null,
    ...{ leftOut: null, payment: null, renewal: null, transfer: null, application: null },
  };
  const hasLink = fill(plain, source, variables).includes(variables.links.signIn ?? '');
  if (hasLink === (part === 'subject'))
    throw new Error(`must ${hasLink ? 'not ' : ''}include {{ links.signIn }}`);
}

function fill(engine: Liquid, source: string, variables: Variables): string {
  return String(engine.parseAndRenderSync(source, variables));
}

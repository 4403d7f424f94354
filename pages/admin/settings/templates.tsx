import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutWhatIsVisible } from '../../../api/http/about.js';
import { checkConfig } from '../../../domain/config-file/config-file.js';
import { versionOf, type Config, type Template } from '../../../domain/config/config.js';
import { fieldsOf } from '../../../domain/config/field.js';
import { lookOf } from '../../../domain/config/look.js';
import {
  language,
  languageOf,
  LANGUAGES,
  localeName,
  type Language,
} from '../../../domain/languages/locale.js';
import { translatorFor } from '../../../domain/languages/translator.js';
import { DEFAULT_TEMPLATES } from '../../../domain/messages/default-templates.js';
import { render, templateNamed, type Letter } from '../../../domain/messages/render.js';
import { SAMPLE_SECRETS, sampleVariables } from '../../../domain/messages/sample-variables.js';
import { asLabel } from '../../../domain/words.js';
import { mayEverywhere } from '../../frame/context.js';
import { codeParams, setting, ticked } from '../../frame/inputs.js';
import { action, address, page, type Page, type Visit } from '../../frame/page.js';
import { allowStylesOf } from '../../frame/policy.js';
import { Badge, Card, Fold, Table, Tabs } from '../../parts/blocks.js';
import { Button, Field, Fields, Form } from '../../parts/form.js';
import { Console } from '../../parts/layouts.js';
import { sendLetter } from '../mailbox.js';
import { editConfig, EDITING, LOOKING } from './edit-config.js';
import { CodeField, codeOfNew } from './entries.js';

const looking = { ...LOOKING, about: aboutWhatIsVisible };
const isBuiltIn = (code: string): boolean => DEFAULT_TEMPLATES.some((each) => each.code === code);

/** With no language, it is the version for every language that has none of its own. */
type Version = Pick<Template, 'code' | 'language'>;
const inLanguage = z.object({ language: language.optional() });

const without = (templates: Template[], version: Version): Template[] =>
  templates.filter((each) => versionOf(each) !== versionOf(version));

/** What a version says, or else what is sent in its place. */
function wordingOf(config: Config, version: Version): Template {
  const own = config.templates.find((each) => versionOf(each) === versionOf(version));
  return own ?? templateNamed(config, version.code, version.language);
}

function sample(config: Config, version: Version): Letter {
  const { organisation: club } = config;
  const template = wordingOf(config, version);
  const t = translatorFor(club, version.language).speaking(
    template.language ?? languageOf(club.locale),
  );
  const variables = sampleVariables(fieldsOf(config), t, club.currency);
  return render(template, { ...variables, organisation: lookOf(club, '') }, SAMPLE_SECRETS);
}

const wording = inLanguage.extend({
  subject: setting,
  text: setting,
  html: setting,
  preview: ticked,
});

function draw(
  { reading: { config }, caller, response }: Visit,
  version: Version,
  draft?: Letter,
): VNode {
  if (draft) allowStylesOf(response, draft.html);
  const { code, language } = version;
  const template = wordingOf(config, version);
  const path = `/admin/templates/${code}`;
  const edits = mayEverywhere(caller, 'config:write');
  const letter = draft ?? sample(config, version);
  const own = config.templates.filter((each) => each.code === code);
  const isOwnIn = (wanted?: Language): boolean => own.some((each) => each.language === wanted);
  return (
    <Console
      title={asLabel(template.code)}
      actions={
        edits &&
        isOwnIn(language) && (
          <Button action={`${path}/reset`} hidden={{ language }}>
            {own.length > 1
              ? 'Remove this version'
              : isBuiltIn(code)
                ? 'Go back to the usual wording'
                : 'Delete'}
          </Button>
        )
      }
    >
      <Tabs
        label="Versions"
        tabs={[undefined, ...LANGUAGES].map((each) => ({
          label: (each ? localeName(each) : 'Any language') + (isOwnIn(each) ? ' (your own)' : ''),
          href: address(path, { language: each }),
          isCurrent: each === language,
        }))}
      />
      <div class="columns">
        <Card title="Wording">
          <Form action={path} hidden={{ language }}>
            {!language && (
              <small>
                Once saved, this goes to everyone for whose language you have no version, in place
                of the usual translation.
              </small>
            )}
            <Field name="subject" label="Subject" value={template.subject} required />
            <Field
              name="text"
              label="Text"
              rows={14}
              value={template.text}
              required
              hint="You can use {{ recipient.name }}, {{ plan.name }}, {{ plan.price }}, {{ term.lastDay }} and {{ links.renew }}. A link on a line of its own becomes a button."
            />
            <Fold title="Your own HTML" open={!!template.html}>
              <Field
                name="html"
                label="HTML"
                rows={8}
                value={template.html}
                hint="Leave blank to have it made from the text."
              />
            </Fold>
            {edits && (
              <div class="row">
                <button class="plain" name="preview" value="yes">
                  Preview
                </button>
                <button>Save the wording</button>
              </div>
            )}
          </Form>
        </Card>
        <Card
          title={draft ? 'Preview, not saved yet' : 'Preview'}
          aside={<small>With sample values</small>}
        >
          <p>
            <strong>{letter.subject}</strong>
          </p>
          {draft ? (
            <iframe title="The letter" sandbox="" srcDoc={draft.html} />
          ) : (
            <iframe title="The letter" sandbox="" src={address(`${path}/letter`, { language })} />
          )}
        </Card>
      </div>
    </Console>
  );
}

const list = page({ path: '/admin/templates', ...looking }, ({ reading: { config }, caller }) => (
  <Console title="Templates" lead="The wording of each letter.">
    <Card>
      <Table
        rows={[...new Set([...DEFAULT_TEMPLATES, ...config.templates].map(({ code }) => code))]}
        empty=""
        columns={{
          Template: (code) => <a href={`/admin/templates/${code}`}>{asLabel(code)}</a>,
          Subject: (code) => sample(config, { code }).subject,
          '>Wording': (code) =>
            config.templates.some((each) => each.code === code) ? (
              <Badge tone="info">Your own</Badge>
            ) : (
              <Badge tone="quiet">Usual</Badge>
            ),
        }}
      />
      {mayEverywhere(caller, 'config:write') && (
        <Fold title="Add a template for a reminder of your own" action="/admin/templates">
          <Form action="/admin/templates" submit="Add the template">
            <Fields>
              <Field name="name" label="Name" required />
              <CodeField />
            </Fields>
          </Form>
        </Fold>
      )}
    </Card>
  </Console>
));

const ofVersion = { ...looking, params: codeParams, query: inLanguage };

const one = page({ path: '/admin/templates/:code', ...ofVersion }, (visit) =>
  draw(visit, { ...visit.params, ...visit.query }),
);

export const templatePages: Page[] = [
  list,
  action(
    { path: list.path, ...EDITING, body: z.object({ name: setting, newCode: setting }), on: list },
    async (visit) => {
      const code = codeOfNew(visit.body.newCode, visit.body.name, [
        ...DEFAULT_TEMPLATES,
        ...visit.reading.config.templates,
      ]);
      await editConfig(visit, (config) => ({
        templates: [
          ...config.templates,
          { ...templateNamed(config, 'renew-now'), code, language: undefined },
        ],
      }));
      return { to: `/admin/templates/${code}` };
    },
  ),
  one,
  action(
    { path: one.path, ...EDITING, params: codeParams, body: wording, on: one, keeps: ['language'] },
    async (visit) => {
      const { config } = visit.reading;
      const { code } = templateNamed(config, visit.params.code);
      const { preview, ...parts } = visit.body;
      const typed = { code, ...parts };
      const withTyped = ({ templates }: Config): { templates: object[] } => ({
        templates: [...without(templates, typed), typed],
      });
      if (preview)
        return draw(visit, typed, sample(checkConfig({ ...config, ...withTyped(config) }), typed));
      await editConfig(visit, withTyped);
      return {
        to: address(`/admin/templates/${code}`, { language: typed.language }),
        notice: 'The wording was saved.',
      };
    },
  ),
  action(
    {
      path: '/admin/templates/:code/reset',
      ...EDITING,
      params: codeParams,
      body: inLanguage,
      on: one,
      keeps: ['language'],
    },
    async (visit) => {
      await editConfig(visit, ({ templates }) => ({
        templates: without(templates, { ...visit.params, ...visit.body }),
      }));
      return { to: list.path, notice: 'Your wording was removed.' };
    },
  ),
  page(
    { path: '/admin/templates/:code/letter', ...ofVersion },
    ({ reading: { config }, params, query, response }) =>
      sendLetter(response, sample(config, { ...params, ...query }).html),
  ),
];

import { accountPages } from './account/account.js';
import { activationPages } from './account/activate.js';
import { ownApplicationPages } from './account/application.js';
import { cardPages } from './account/cards.js';
import { detailsPages } from './account/details.js';
import { joinPages } from './account/join.js';
import { lookPages } from './account/look.js';
import { optOutPages } from './account/opt-out.js';
import { paperPages } from './account/papers.js';
import { renewalPages } from './account/renewal.js';
import { ownTermPages } from './account/term.js';
import { announcementPages } from './admin/announcements.js';
import { applicationPages } from './admin/applications.js';
import { attentionPages } from './admin/attention.js';
import { adminCardPages } from './admin/card.js';
import { dashboardPages } from './admin/dashboard.js';
import { forecastPage } from './admin/forecast.js';
import { importPages } from './admin/imports.js';
import { listExportPages } from './admin/list/export.js';
import { manyMembersPages } from './admin/list/many.js';
import { memberListPages } from './admin/list/members.js';
import { searchPage } from './admin/list/search.js';
import { mailboxPages } from './admin/mailbox.js';
import { memberPages } from './admin/member-actions.js';
import { newApplicationPages } from './admin/new-application.js';
import { newMemberPages } from './admin/new-member.js';
import { newTermPages } from './admin/new-term.js';
import { adminPaperPages } from './admin/papers.js';
import { paymentActions } from './admin/payment-actions.js';
import { paymentPage } from './admin/payment.js';
import { paymentPages } from './admin/payments.js';
import { reportPages } from './admin/report.js';
import { appPages } from './admin/settings/apps.js';
import { chapterPages } from './admin/settings/chapters.js';
import { clubPages } from './admin/settings/club.js';
import { fieldPages } from './admin/settings/fields.js';
import { groupPages } from './admin/settings/groups.js';
import { keyPages } from './admin/settings/keys.js';
import { planPages } from './admin/settings/plans.js';
import { setUpPages } from './admin/settings/set-up.js';
import { staffPages } from './admin/settings/staff.js';
import { subscriberPages } from './admin/settings/subscribers.js';
import { templatePages } from './admin/settings/templates.js';
import { webhookPages } from './admin/settings/webhooks.js';
import { statementPages } from './admin/statements.js';
import { termPages } from './admin/term-actions.js';
import { termCorrections } from './admin/term-corrections.js';
import { entryPages } from './apps/entry.js';
import type { Page } from './frame/page.js';
import { signInPages } from './sign-in/sign-in.js';

// `/new` must come before the `/:id` beside it.
export const PAGES: Page[] = [
  ...signInPages,
  ...setUpPages,
  ...dashboardPages,
  searchPage,
  ...memberListPages,
  ...listExportPages,
  ...manyMembersPages,
  ...newMemberPages,
  ...memberPages,
  ...newTermPages,
  ...termPages,
  ...termCorrections,
  ...applicationPages,
  ...newApplicationPages,
  ...statementPages,
  ...adminPaperPages,
  ...adminCardPages,
  ...paymentPages,
  paymentPage,
  ...paymentActions,
  forecastPage,
  ...reportPages,
  ...mailboxPages,
  ...announcementPages,
  ...attentionPages,
  ...importPages,
  ...clubPages,
  ...planPages,
  ...subscriberPages,
  ...fieldPages,
  ...templatePages,
  ...groupPages,
  ...chapterPages,
  ...staffPages,
  ...appPages,
  ...keyPages,
  ...webhookPages,
  ...lookPages,
  ...joinPages,
  ...ownApplicationPages,
  ...paperPages,
  ...accountPages,
  ...cardPages,
  ...entryPages,
  ...detailsPages,
  ...ownTermPages,
  ...renewalPages,
  ...activationPages,
  ...optOutPages,
];

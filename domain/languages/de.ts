// German. Made by a language model, and not checked by a native speaker.
import type { Catalogue } from './en.js';

export const de: Catalogue = {
  // Around every page
  'site.skip': 'Zum Inhalt springen',
  'site.menu': 'Hauptmenü',
  'site.plans': 'Tarife',
  'site.account': 'Ihr Konto',
  'site.signIn': 'Anmelden',
  'site.signOut': 'Abmelden',
  'site.firstPage': 'Erste Seite',
  'site.nextPage': 'Nächste Seite',
  'site.toStripe': 'Weiter zu Stripe',
  'site.continue': 'Weiter',

  // Labels of fields and columns
  'label.actions': 'Aktionen',
  'label.amount': 'Betrag',
  'label.chapter': 'Abteilung',
  'label.date': 'Datum',
  'label.dates': 'Zeitraum',
  'label.email': 'E-Mail',
  'label.familyName': 'Nachname',
  'label.for': 'Für',
  'label.from': 'Von',
  'label.givenName': 'Vorname',
  'label.how': 'Zahlungsart',
  'label.language': 'Sprache',
  'label.membership': 'Mitgliedschaft',
  'label.name': 'Name',
  'label.number': 'Mitgliedsnummer',
  'label.plan': 'Tarif',
  'label.price': 'Preis',
  'label.runs': 'Laufzeit',
  'label.seat': 'Platz',
  'label.state': 'Status',
  'label.status': 'Status',
  'label.toPay': 'Zu zahlen',
  'label.who': 'Wer',
  'label.yourEmail': 'Ihre E-Mail-Adresse',
  'label.yourName': 'Ihr Name',
  'label.withValue': '{label}: {value}',
  'field.phone': 'Telefon',
  'field.address': 'Anschrift',
  'field.birth-date': 'Geburtsdatum',
  'value.yes': 'Ja',
  'value.no': 'Nein',
  'value.missing': 'Fehlt',
  'value.free': 'Kostenlos',

  // Dates and lengths
  'dates.range': '{first} bis {last}',
  'dates.hours': '{start} bis {end}',
  'dates.fromForLife': 'Ab {first}, auf Lebenszeit',
  'dates.forLife': 'Auf Lebenszeit',
  'dates.fixed': '{length} ab {day}',
  'timeline.start': 'Beginn',
  'timeline.lastDay': 'Letzter Tag',
  'timeline.cutoff': 'Ende der Nachfrist',
  'timeline.today': 'Heute',
  'timeline.summary':
    'Beginn am {first}; {end, select, never {kein Ende} grace {letzter Tag am {last}; Nachfrist bis {grace}} other {letzter Tag am {last}}}',

  // Badges, by state
  'state.upcoming': 'Beginnt später',
  'state.active': 'Aktiv',
  'state.renewed': 'Verlängert',
  'state.expiring': 'In der Nachfrist',
  'state.grace': 'In der Nachfrist',
  'state.expired': 'Abgelaufen',
  'state.cancelled': 'Gekündigt',
  'state.lapsed': 'Erloschen',
  'state.none': 'Keine Mitgliedschaft',
  'state.joined': 'Beigetreten',
  'state.resigned': 'Ausgetreten',
  'state.deceased': 'Verstorben',
  'state.removed': 'Ausgeschlossen',
  'state.pending': 'Ausstehend',
  'state.paid': 'Bezahlt',
  'state.failed': 'Fehlgeschlagen',
  'state.refunded': 'Erstattet',
  'state.partly-refunded': 'Teilweise erstattet',
  'state.disputed': 'Angefochten',
  'state.lost': 'Zurückgebucht',
  'state.void': 'Storniert',
  'state.created': 'Frei',
  'state.accepted': 'Belegt',
  'state.canceled': 'Freigegeben',

  // Signing in
  'signIn.lead': 'Wir senden Ihnen einen Link per E-Mail. Ein Passwort gibt es nicht.',
  'signIn.ask': 'Link per E-Mail senden',
  'signIn.newcomer': 'Noch kein Mitglied? <link>Zu den Tarifen</link>.',
  'signIn.checkMail': 'Sehen Sie in Ihr Postfach',
  'signIn.sent':
    'Wenn wir Sie mit dieser Adresse anmelden können, ist ein Link unterwegs. Er gilt einmal und für {minutes} Minuten. Wurden gerade mehrere gesendet, nehmen Sie den neuesten.',
  'signIn.noMail':
    'Der E-Mail-Versand ist noch nicht eingerichtet, daher kommt nichts an. Wer Tenure betreibt, kann mit {command} einen Link ausgeben.',
  'signIn.as': 'Weiter als {email}.',
  'signIn.signedOut': 'Sie sind abgemeldet.',

  // The account
  'account.number': 'Mitgliedsnummer {number}',
  'account.resigned': 'Sie sind ausgetreten.',
  'account.closed': 'Der Verein hat diese Mitgliedschaft beendet.',
  'account.ended': 'Diese Mitgliedschaft ist beendet.',
  'account.runsUntil': 'Ihre Mitgliedschaft läuft bis zum {until}.',
  'account.joinAgain': 'Sie können gern <link>wieder beitreten</link>.',
  'account.startsLater': 'Ihre Mitgliedschaft beginnt später.',
  'account.none': 'Sie haben zurzeit keine eigene Mitgliedschaft. <link>Zu den Tarifen</link>.',
  'account.inGrace':
    'Ihre Mitgliedschaft ist abgelaufen, bleibt aber bis zum {until} bestehen, damit Sie verlängern können.',
  'account.member': 'Sie sind Mitglied. Vielen Dank.',
  'account.memberForLife': 'Sie sind Mitglied auf Lebenszeit. Vielen Dank.',
  'account.membership': 'Ihre Mitgliedschaft',
  'account.noTerm': '{name} hat noch keine Mitgliedschaft. Wählen Sie eine unter „Tarife“.',
  'account.seats': 'Ihre Plätze',
  'account.leaveSeat': 'Diesen Platz aufgeben',
  'account.leftSeat': 'Sie haben den Platz aufgegeben.',
  'account.applicationWaits':
    'Der <link>Antrag von {name}</link> wartet auf die Entscheidung des Vereins.',
  'payments.title': 'Zahlungen',
  'payments.billing': 'Karten und Rechnungen',
  'payments.credit': 'Sie haben {amount} Guthaben für Ihren nächsten Kauf.',
  'payments.none': 'Noch keine Zahlungen.',
  'payments.refunded': '{amount} erstattet',
  'payments.upgrade': '{plan} (Höherstufung)',
  'method.cash': 'Bar',
  'method.cheque': 'Scheck',
  'method.transfer': 'Überweisung',
  'method.card': 'Karte',
  'method.other': 'Sonstige',
  'source.offline': 'Direkt an den Verein',
  'source.import': 'Übernommen',

  // Reminders
  'reminders.title': 'Erinnerungen',
  'reminders.on': 'Wir erinnern Sie unter {email}, wenn die Verlängerung ansteht.',
  'reminders.off': 'Wir erinnern Sie nicht, wenn die Verlängerung ansteht.',
  'reminders.turnOn': 'Erinnerungen einschalten',
  'reminders.turnOff': 'Erinnerungen ausschalten',
  'reminders.areOn': 'Die Erinnerungen sind eingeschaltet.',
  'reminders.areOff': 'Die Erinnerungen sind ausgeschaltet.',
  'optOut.title': 'Erinnerungen an die Verlängerung abbestellen?',
  'optOut.text':
    'Ihre Mitgliedschaft bleibt, wie sie ist. Über eine Abbuchung und über ihr Ende informieren wir Sie weiterhin.',
  'optOut.submit': 'Erinnerungen abbestellen',
  'optOut.done': 'Die Erinnerungen sind abbestellt',
  'optOut.undo': 'Sie können sie in <link>Ihrem Konto</link> wieder einschalten.',

  // Details and household
  'details.title': 'Ihre Angaben',
  'details.change': 'Angaben ändern',
  'details.since': 'Mitglied seit',
  'details.reference': 'Zahlungsreferenz',
  'details.contact': 'Ihre Kontaktperson',
  'details.wholeName': 'Falls er nicht nur aus diesen beiden besteht, etwa bei einer Organisation.',
  'details.choices': 'Jetzt zur Auswahl: {choices}',
  'details.clubLanguage': 'Die Sprache des Vereins',
  'details.ownEmail':
    'Eine neue Adresse gilt, sobald Sie den Link geöffnet haben, den wir dorthin senden.',
  'details.theirEmail':
    'Falls die Person eine eigene hat. Sie bestätigt sie per Link und kann sich dann anmelden.',
  'details.save': 'Speichern',
  'details.saved': 'Die Angaben wurden gespeichert.',
  'details.savedWithLink':
    'Die Angaben wurden gespeichert. Ein Link an {email} ist unterwegs. Die Adresse gilt, sobald er geöffnet wurde.',
  'newEmail.title': 'E-Mail-Adresse bestätigen',
  'newEmail.text':
    'Post zu {name} senden wir künftig an {email}, und mit dieser Adresse melden Sie sich an.',
  'newEmail.submit': 'Diese Adresse verwenden',
  'newEmail.done': 'Ihre E-Mail-Adresse ist bestätigt.',
  'household.title': 'Ihr Haushalt',
  'household.add': 'Kind oder Partner hinzufügen',
  'household.empty':
    'Fügen Sie Personen hinzu, um deren Mitgliedschaft Sie sich kümmern. Eine eigene E-Mail-Adresse brauchen sie nicht.',
  'household.mailTo': 'Post geht an',
  'household.you': 'Sie',
  'household.lead': 'Sie erhalten die Post dieser Person und handeln für sie.',
  'household.submit': 'Zu meinem Haushalt hinzufügen',
  'household.added':
    '{name} gehört zu Ihrem Haushalt. Sie können der Person einen Platz geben oder einen Tarif für sie wählen.',
  'household.leave': 'Meinen Haushalt verlassen',
  'household.takeOut': 'Aus meinem Haushalt herausnehmen',
  'household.seatsStay': 'Vergebene Plätze bleiben bestehen.',
  'household.remove': 'Entfernen: versehentlich hinzugefügt',
  'household.removed': 'Die Person wurde entfernt.',

  // Plans and joining
  'plans.title': 'Mitglied werden',
  'plans.lead': 'Wählen Sie einen Tarif.',
  'plans.none': 'Zurzeit wird kein Tarif angeboten.',
  'plans.perSeat': '{term}, je Platz',
  'plans.withSeats':
    '{seats, plural, =0 {{term}} one {{term}, mit # Platz} other {{term}, mit # Plätzen}}',
  'plans.byApplication': '{dates}. Auf Antrag.',
  'plans.choose': '{plan} wählen',
  'join.signIn':
    'Schon Mitglied? <link>Melden Sie sich an</link>, um Ihre Laufzeit und Ihren Preis zu sehen.',
  'join.myself': 'Mich selbst',
  'join.choose': 'Bitte wählen',
  'join.noChapter': 'Keine Abteilung',
  'join.update': 'Preis aktualisieren',
  'join.quantity': 'Anzahl der Plätze',
  'join.seatPrice':
    '{included, plural, =0 {Plätze „{plan}“ (je {price})} other {Plätze „{plan}“ ({included} inklusive, jeder weitere {price})}}',
  'join.linkFirst': 'Wir senden Ihnen zuerst einen Link, um Ihre Adresse zu prüfen.',
  'join.apply': 'Antrag stellen',
  'join.clubDecides': 'Dann entscheidet der Verein. Bis zur Zusage zahlen Sie nichts.',
  'join.join': 'Beitreten',
  'join.nothingToPay': 'Dafür ist nichts zu zahlen.',
  'join.byTransfer': 'Beitreten und überweisen',
  'join.payLater': 'Beitreten und später zahlen',
  'join.thenReference': 'Danach erhalten Sie den Betrag und Ihre eigene Zahlungsreferenz.',
  'child.title': 'Für ein Kind?',
  'child.add': 'Kind hinzufügen',
  'child.name': 'Name des Kindes',
  'child.noEmail': 'Das Kind braucht keine E-Mail-Adresse. Seine Post geht an Sie.',
  'child.parentFirst':
    'Sagen Sie uns zuerst, wer Sie sind, damit Sie die Mitgliedschaft des Kindes verwalten können.',
  'family.member': 'Familienmitglied {row}',
  'family.field': 'Familienmitglied {row}, {label}',
  'family.seated': '{plan} (inklusive)',
  'family.own': '{plan}, eigene Mitgliedschaft ({price})',
  'family.add': 'Familienmitglied hinzufügen',
  'family.hint': 'Eine E-Mail-Adresse ist nicht nötig. Leere Zeilen werden ausgelassen.',

  // An application
  'application.title': 'Ihr Antrag',
  'application.unconfirmed': 'Öffnen Sie den Link, den wir Ihnen gesendet haben.',
  'application.awaitingApproval':
    'Vielen Dank. Der Verein hat Ihren Antrag erhalten und meldet sich, sobald er entschieden hat. Bitte zahlen Sie noch nicht.',
  'application.approved': 'Ihr Antrag ist angenommen.',
  'application.awaitingPayment': 'Die Mitgliedschaft beginnt, sobald sie bezahlt ist.',
  'application.joined': 'Die Mitgliedschaft besteht. Willkommen!',
  'application.declined': 'Der Verein hat diesen Antrag abgelehnt.',
  'application.closed':
    'Dieser Antrag ist geschlossen. Ihre Mitgliedschaften finden Sie in Ihrem Konto.',
  'application.lapsed':
    'Dieser Antrag ist verfallen, da keine Zahlung einging. Sie können gern einen neuen stellen.',
  'application.noName': 'Kein Name angegeben',
  'application.included': 'Inbegriffen',
  'application.changedMind': 'Anders überlegt?',
  'application.withdraw': 'Antrag zurückziehen',
  'application.withdrawn': 'Ihr Antrag ist zurückgezogen.',
  'application.linkSent':
    'Ein Link ist unterwegs. Öffnen Sie ihn innerhalb von {days} Tagen, um Ihren Antrag an den Verein zu senden.',
  'application.noMail':
    'Der E-Mail-Versand ist noch nicht eingerichtet, daher kommt nichts an. Die Vereinsleitung findet den Link im Postfach der Verwaltung.',
  'application.confirmTitle': 'Antrag bestätigen',
  'application.confirmLead':
    'Für {email}. Wenn Sie ihn nicht gestellt haben, schließen Sie einfach diese Seite.',
  'application.confirm': 'Bestätigen',

  // Paying
  'pay.byCard': 'Mit Karte zahlen',
  'pay.byTransfer': 'Per Überweisung zahlen',
  'pay.directly': 'Direkt an den Verein zahlen',
  'pay.for': 'Für {name} zahlen',
  'pay.continue': 'Weiter zur Zahlung',
  'pay.autoRenew': 'Automatisch verlängern',
  'pay.autoRenewHint': 'Sie können das jederzeit ausschalten.',
  'pay.autoRenewFromToday':
    'Sie können das jederzeit ausschalten. Die Laufzeit beginnt damit heute.',
  'pay.afterCredit': 'Nach Abzug Ihres Guthabens von',
  'pay.askAt':
    '{club} nimmt keine Online-Zahlungen an. Bitte fragen Sie unter {email}, wie Sie zahlen können.',
  'pay.askTreasurer':
    '{club} nimmt keine Online-Zahlungen an. Bitte fragen Sie die Kassenführung, wie Sie zahlen können.',
  'pay.giveReference':
    'Bitte geben Sie die Referenz an: Sie zeigt uns, für wen das Geld ist, und ändert sich nie. Den Eingang bestätigen wir per E-Mail.',
  'pay.print': '<link>Zahlungsaufforderung drucken</link>.',
  'transfer.to': 'Empfänger',
  'transfer.sortCode': 'Bankleitzahl',
  'transfer.account': 'Kontonummer',
  'transfer.reference': 'Referenz',
  'transfer.qr': 'Ein QR-Code für Ihre Banking-App',
  'transfer.byBank': 'So zahlen Sie per Überweisung:',
  'transfer.directly': 'So zahlen Sie direkt an den Verein:',
  'thanks.title': 'Vielen Dank',
  'thanks.failedTitle': 'Die Zahlung ist fehlgeschlagen',
  'thanks.updates': 'Diese Seite aktualisiert sich von selbst.',
  'thanks.toPlans': 'Zu den Tarifen',
  'thanks.toAccount': 'Zu Ihrem Konto',
  'thanks.unheard':
    'Wir warten darauf, dass Stripe die Zahlung bestätigt. Bei einer Karte dauert das einen Moment, bei einer Lastschrift einige Tage. Wir schreiben Ihnen, sobald es so weit ist.',
  'thanks.pending':
    'Ihre Lastschrift ist unterwegs; das kann zwei Wochen dauern. Wir schreiben Ihnen, sobald das Geld eingegangen ist und die Mitgliedschaft besteht.',
  'thanks.failed':
    'Ihre Bank hat die Zahlung nicht ausgeführt, es wurde also nichts gekauft. Versuchen Sie es gern noch einmal.',
  'thanks.withStaff':
    'Der Verein muss diese Zahlung prüfen. Sie brauchen nicht noch einmal zu zahlen.',
  'thanks.paid': 'Die Mitgliedschaft besteht.',
  'thanks.renews':
    'Die automatische Verlängerung ist eingeschaltet. Abgebucht wird erst, wenn die bezahlte Zeit abgelaufen ist.',

  // A term: renewal, auto-renewal and upgrades
  'term.title': 'Mitgliedschaft „{plan}“',
  'term.trial': 'Probezeit',
  'term.autoRenews': 'Verlängert sich automatisch',
  'renew.submit': 'Verlängern',
  'renew.title': '{plan} verlängern',
  'renew.titleOnOther': 'Mit {plan} verlängern',
  'renew.otherPlans': 'Andere Tarife',
  'renew.onOther':
    '{own} wird für eine weitere Laufzeit nicht angeboten, daher verlängern Sie mit {plan}.',
  'renew.notHere':
    '{plan} lässt sich hier nicht verlängern. Um Mitglied zu bleiben, wenden Sie sich bitte{hasEmail, select, true { unter {email}} other {}} an {club}{hasPlans, select, true { oder <link>sehen Sie sich die Tarife an</link>} other {}}.',
  'renew.notYet': 'Noch ist nichts zu tun. Sie können gegen Ende der Laufzeit verlängern.',
  'renew.done': 'Die Mitgliedschaft ist verlängert. Vielen Dank.',
  'renew.already': 'Diese Mitgliedschaft wurde bereits verlängert.',
  'renew.debit': 'Eine Lastschrift für die Verlängerung ist unterwegs.',
  'renew.automatic': 'Diese Mitgliedschaft verlängert sich automatisch.',
  'renew.paused': 'Die Zahlungen für diese Mitgliedschaft sind ausgesetzt.',
  'renew.nothingToPay': 'Es ist nichts zu zahlen.',
  'autoRenewal.title': 'Automatische Verlängerung',
  'autoRenewal.on': 'Eingeschaltet',
  'autoRenewal.turnOn': 'Einschalten',
  'autoRenewal.turnOff': 'Ausschalten',
  'autoRenewal.askingOn': 'Wir bitten Stripe, die automatische Verlängerung einzuschalten.',
  'autoRenewal.askingOff': 'Wir bitten Stripe, die automatische Verlängerung auszuschalten.',
  'autoRenewal.refused':
    'Die letzte Änderung ist bei Stripe fehlgeschlagen; der Verein ist informiert. Sie können es noch einmal versuchen.',
  'autoRenewal.pending': 'Stripe muss das noch bestätigen.',
  'autoRenewal.debit':
    'Eine Lastschrift für die Verlängerung ist unterwegs. Die Mitgliedschaft bleibt so lange bestehen.',
  'autoRenewal.paused':
    'Sie ist ausgesetzt: Es wird nichts abgebucht, bis das Abonnement fortgesetzt wird.',
  'autoRenewal.failing':
    'Die Verlängerung konnte nicht abgebucht werden. Wenn Sie anders zahlen, endet das Abonnement.',
  'autoRenewal.isOn':
    'Sie ist eingeschaltet: Diese Mitgliedschaft verlängert sich von selbst. Wird sie ausgeschaltet, läuft die bezahlte Zeit weiter.',
  'autoRenewal.isOff':
    'Sie ist ausgeschaltet: Diese Mitgliedschaft endet, wenn sie nicht verlängert wird.',
  'upgrade.title': 'Höherstufung',
  'upgrade.to': 'Wechsel zu {plan}',
  'upgrade.nothing': 'Nichts',
  'upgrade.timeLeft': 'Für die restliche Zeit',
  'upgrade.inPlace':
    '{term}, anstelle dieser Laufzeit: {price}, abzüglich {unused} für die nicht genutzte Zeit',
  'upgrade.difference': 'Sie zahlen jetzt die Differenz, danach {price} je Laufzeit',
  'upgrade.withoutCard': 'Eine Höherstufung ohne Karte bezahlen',
  'upgrade.howToPay': 'So bezahlen Sie eine Höherstufung',
  'upgrade.send':
    'Senden Sie den oben genannten Betrag und teilen Sie dem Verein mit, für welchen Tarif er ist.',
  'upgrade.done':
    'Vielen Dank. Der neue Tarif erscheint hier, sobald Stripe die Zahlung eingezogen hat.',

  // Seats
  'seats.title': 'Plätze',
  'seats.none': 'Auf dieser Seite ist kein Platz in Gebrauch.',
  'seats.days': '{days, plural, one {# Tag} other {# Tage}} ab Annahme',
  'seats.invited': 'Eingeladen: {email}',
  'seats.link': 'Link zum Weitergeben',
  'seats.release': 'Freigeben',
  'seats.released': 'Der Platz ist wieder frei und hat einen neuen Link.',
  'seats.invite': 'Jemanden per E-Mail einladen',
  'seats.theirEmail': 'E-Mail-Adresse der Person',
  'seats.kind': 'Art des Platzes',
  'seats.send': 'Einladung senden',
  'seats.sent': 'Eine Einladung an {email} ist unterwegs.',
  'seats.give': 'Einem Kind oder Partner einen Platz geben',
  'seats.someoneNew': 'Eine neue Person',
  'seats.newName': 'Name, bei einer neuen Person',
  'seats.theirName': 'Name der Person',
  'seats.noEmail': 'Eine E-Mail-Adresse ist nicht nötig.',
  'seats.which': 'Welcher Platz',
  'seats.giveSubmit': 'Platz vergeben',
  'seats.given': 'Der Platz ist vergeben.',
  'invitation.title': 'Ein Platz für Sie',
  'invitation.someone': 'Eines unserer Mitglieder',
  'invitation.lead': '{name} bietet Ihnen einen Platz an. Er kostet Sie nichts.',
  'invitation.days': '{days, plural, one {# Tag} other {# Tage}} ab Ihrer Annahme',
  'invitation.take': 'Platz annehmen',
  'invitation.emailHint':
    'Wir senden einen Link, um zu prüfen, ob sie Ihnen gehört. Ein Konto brauchen Sie noch nicht.',
  'invitation.taken': 'Der Platz gehört Ihnen.',
  'invitation.closed': 'Dieser Link gilt nicht mehr',
  'invitation.gone':
    'Der Platz ist vergeben, zurückgezogen oder abgelaufen. Wenn Sie ihn angenommen haben, finden Sie ihn in <link>Ihrem Konto</link>.',

  // The receipt and the request for payment
  'paper.to': 'An',
  'paper.for': 'Leistung',
  'paper.print': 'Zum Drucken oder Speichern als PDF wählen Sie in Ihrem Browser „Drucken“.',
  'paper.membership':
    'Mitgliedschaft „{plan}“{quantity, plural, =1 {} other { × {quantity}}} für {name}',
  'paper.upgrade': 'Wechsel zu {plan}{quantity, plural, =1 {} other { × {quantity}}} für {name}',
  'receipt.title': 'Quittung {number}',
  'receipt.paidOn': 'Bezahlt am',
  'receipt.paidBy': 'Zahlungsart',
  'receipt.online': 'Karte oder Lastschrift, online',
  'receipt.void': 'Storniert. Diese Zahlung wurde aus den Büchern genommen.',
  'receipt.refundedInFull': 'Vollständig erstattet.',
  'receipt.lost': 'Diese Zahlung wurde nach einer Anfechtung zurückgebucht.',
  'receipt.creditUsed': 'Verrechnetes Guthaben',
  'receipt.refunded': 'Erstattet',
  'receipt.received': 'Erhalten',
  'request.title': 'Zahlungsaufforderung',
  'request.ifPaidToday': '{dates}, bei Zahlung heute',
  'request.credit': 'Guthaben',
  'request.giveReference':
    'Bitte geben Sie die Referenz an, damit wir wissen, für wen das Geld ist.',

  // Errors
  'error.forbidden': 'Nicht erlaubt',
  'error.missing': 'Nicht gefunden',
  'error.tooOften': 'Zu viele Versuche',
  'error.ours': 'Etwas ist schiefgegangen',
  'error.other': 'Das hat nicht geklappt',
  'error.back': 'Zurück zum Anfang',
  'error.refused': 'Das hat nicht geklappt.',

  // What is wrong with a field
  'fault.required': 'muss ausgefüllt werden',
  'fault.email': 'muss eine E-Mail-Adresse sein',
  'fault.day': 'muss ein gültiges Datum ab 1900 sein',
  'fault.phone': 'muss eine Telefonnummer sein, etwa +49 30 23125 000',
  'fault.number': 'muss eine Zahl sein, etwa 12 oder 1.5',
  'fault.choice': 'muss eines davon sein: {choices}',
  'fault.tooLong': 'darf höchstens {most} Zeichen lang sein',
  'fault.sameName': 'ist schon vergeben. Ergänzen Sie ihn, um beide Personen zu unterscheiden',
  'fault.noSeat': 'muss gewählt werden, da kein Platz mehr frei ist',
  'fault.other': 'ist ungültig',

  // Refusals, by code
  'refusal.already_done': 'Dieses Formular wurde zweimal gesendet und nur einmal gespeichert.',
  'refusal.application_closed': 'Dieser Antrag ist bereits abgeschlossen.',
  'refusal.approval_required':
    'Für diesen Tarif ist zuerst die Zusage des Vereins nötig. Stellen Sie einen Antrag und zahlen Sie danach.',
  'refusal.email_required':
    'Die E-Mail-Adresse wird zum Anmelden gebraucht. Bitten Sie den Verein, sie zu entfernen.',
  'refusal.email_taken':
    'Ein anderes Mitglied hat bereits diese Adresse. Bitte wenden Sie sich an den Verein.',
  'refusal.form_expired':
    'Dieses Formular ist abgelaufen oder stammt nicht von dieser Seite. Laden Sie die Seite neu und versuchen Sie es noch einmal.',
  'refusal.has_contact':
    'Sie gehören zum Haushalt einer anderen Person. Bitten Sie diese darum oder verlassen Sie zuerst den Haushalt.',
  'refusal.held_for_life': 'Diese Mitgliedschaft besteht bereits auf Lebenszeit.',
  'refusal.internal_error':
    'Bei uns ist ein Fehler aufgetreten. Bitte versuchen Sie es später noch einmal.',
  'refusal.invalid_request': 'Die Anfrage ist ungültig.',
  'refusal.link_not_found':
    'Dieser Link wurde schon benutzt oder gilt nicht mehr. Melden Sie sich an oder fordern Sie einen neuen an.',
  'refusal.member_in_use':
    'Der Verein hat Einträge zu dieser Person. Bitten Sie ihn, sie zu entfernen.',
  'refusal.member_left': 'Diese Person gehört dem Verein nicht mehr an.',
  'refusal.not_an_upgrade': 'Dieser Tarif kostet nicht mehr als der jetzige.',
  'refusal.not_for_members':
    'Das können Sie nicht selbst ändern. Bitte wenden Sie sich an den Verein.',
  'refusal.not_paid': 'Diese Zahlung ist nicht eingegangen, daher gibt es keine Quittung.',
  'refusal.not_the_payer': 'Das kann nur die Person tun, die dieses Abonnement bezahlt.',
  'refusal.not_yours': 'Das können Sie nur für sich und Ihren eigenen Haushalt tun.',
  'refusal.nothing_to_pay': 'Zurzeit ist nichts zu zahlen.',
  'refusal.nothing_to_renew':
    'Diese Mitgliedschaft lässt sich hier nicht verlängern. Es ist nichts zu zahlen.',
  'refusal.page_not_found': 'Diese Seite gibt es nicht.',
  'refusal.paid_too_far_ahead':
    'Die automatische Verlängerung lässt sich einschalten, sobald weniger als zwei bezahlte Jahre übrig sind.',
  'refusal.plan_archived': 'Dieser Tarif wird nicht mehr angeboten.',
  'refusal.plan_not_on_sale':
    'Diesen Tarif können Sie hier nicht wählen. Bitte wenden Sie sich an den Verein.',
  'refusal.renewal_not_due': 'Eine Verlängerung ist erst gegen Ende der Laufzeit möglich.',
  'refusal.renewal_under_way':
    'Die Verlängerung wird gerade eingezogen. Eine Änderung ist danach möglich.',
  'refusal.season_already_held': 'Die Mitgliedschaft gilt bereits für die ganze Saison.',
  'refusal.season_over': 'Diese Saison ist vorbei.',
  'refusal.seat_expired': 'Dieser Platz ist abgelaufen.',
  'refusal.seat_not_for_holder':
    'Dieser Platz ist nicht für die Person, der die Mitgliedschaft gehört.',
  'refusal.seat_not_free': 'Dieser Platz ist nicht mehr frei.',
  'refusal.seat_one_per_member': 'Diese Person hat hier bereits einen solchen Platz.',
  'refusal.seat_used_up': 'Die Tage dieses Platzes sind aufgebraucht.',
  'refusal.stripe_unavailable': 'Stripe ist nicht erreichbar. Versuchen Sie es gleich noch einmal.',
  'refusal.subscription_paused': 'Das Abonnement ist ausgesetzt. Der Verein kann es fortsetzen.',
  'refusal.subscription_running':
    'Ein Abonnement verlängert diese Mitgliedschaft bereits. Schalten Sie zuerst die automatische Verlängerung aus.',
  'refusal.term_ends_too_soon':
    'Die automatische Verlängerung kann nicht mit einer Laufzeit beginnen, die binnen zwei Tagen endet.',
  'refusal.term_over': 'Diese Laufzeit ist abgelaufen.',
  'refusal.too_many_applications':
    'Sie haben heute viele Anträge gestellt. Bitte wenden Sie sich an den Verein.',
  'refusal.too_many_attempts':
    'Zu viele Versuche. Versuchen Sie es in einer Viertelstunde noch einmal.',
  'refusal.too_many_dependants':
    'Sie können keine weiteren Personen hinzufügen. Bitte wenden Sie sich an den Verein.',
  'refusal.too_many_invitations':
    'Heute können keine weiteren Einladungen gesendet werden. Versuchen Sie es morgen noch einmal.',
  'refusal.too_many_links':
    'Es wurden gerade mehrere Links gesendet. Nehmen Sie einen davon oder warten Sie eine halbe Stunde.',

  // The variables of a letter
  'variable.yours':
    '{hasPlan, select, true {Ihre Mitgliedschaft „{plan}“} other {Ihre Mitgliedschaft}}',
  'variable.theirs':
    '{hasName, select, true {die Mitgliedschaft „{plan}“ von {name}} other {die Mitgliedschaft „{plan}“ des Mitglieds}}',
  'variable.dates': 'läuft vom {firstDay} bis zum {lastDay}',
  'variable.datesForLife': 'beginnt am {firstDay} und gilt auf Lebenszeit',
  'variable.standing':
    '{state, select, expiring {ist am {lastDay} abgelaufen, bleibt aber bis zum {lastDayOfGrace} bestehen} expired {ist am {lastDay} abgelaufen} other {läuft bis zum {lastDay}}}',
  'variable.standingForLife': 'gilt auf Lebenszeit',
  'variable.member': 'Mitglied',

  // The buttons and footer of a letter
  'button.account': 'Konto öffnen',
  'button.renew': 'Mitgliedschaft verlängern',
  'button.seat': 'Platz annehmen',
  'button.receipt': 'Quittung ansehen',
  'button.application': 'Antrag öffnen',
  'footer.optOut': 'Diese Erinnerungen abbestellen',
  'footer.optOutText': 'Diese Erinnerungen abbestellen: {link}',

  // The default letters
  'letter.hello': 'Guten Tag {recipient},',
  'letter.helloNameless': 'Guten Tag,',
  'letter.paid': 'Wir haben {paid} am {paidOn} erhalten.',
  'letter.otherPlan':
    '{plan} wird für eine weitere Laufzeit nicht angeboten, daher verlängern Sie mit {renewalPlan} für {renewalAmount}.',
  'letter.renewHere': 'Hier können Sie verlängern:',
  'letter.noRenewal':
    'Diese Mitgliedschaft lässt sich nicht online verlängern. Wenn Sie bei uns bleiben möchten, melden Sie sich bitte.',
  'letter.pay': 'Bitte zahlen Sie zum Abschluss {due}. Alle Zahlungswege finden Sie hier:',
  'letter.charge': 'Wir buchen {charge} über das hinterlegte Zahlungsmittel ab.',
  'letter.chargeAbout':
    'Wir buchen {charge}, vor etwaigen Rabatten und Steuern, über das hinterlegte Zahlungsmittel ab.',
  'letter.chargeUsual': 'Wir buchen den üblichen Betrag über das hinterlegte Zahlungsmittel ab.',
  'letter.invoice': 'Eine Rechnung über {charge} folgt.',
  'letter.invoiceAbout': 'Eine Rechnung über {charge}, vor etwaigen Rabatten und Steuern, folgt.',
  'letter.invoiceUsual': 'Eine Rechnung über den üblichen Betrag folgt.',
  'letter.carryOn':
    'Wenn es so weitergehen soll, brauchen Sie nichts zu tun. Zum Ändern oder Beenden:',
  'letter.applied': 'Vielen Dank für Ihren Antrag:',
  'letter.welcome.subject': 'Willkommen bei {club}',
  'letter.welcome.text':
    'Vielen Dank für Ihren Beitritt. Wir bestätigen ihn gern; {membership} {dates}.',
  'letter.thanks.subject': 'Vielen Dank für Ihre Verlängerung',
  'letter.thanks.text':
    'Vielen Dank, dass Sie bei uns bleiben. Der neue Zeitraum für {membership} {dates}.',
  'letter.thanks.end': 'Sie brauchen nichts weiter zu tun.',
  'letter.renewSoon.subject': 'Mitgliedschaft „{plan}“: Die Verlängerung steht bald an',
  'letter.renewSoon.text':
    'Wir melden uns frühzeitig, denn {membership} {standing}. Wir würden uns freuen, wenn Sie bei uns bleiben.',
  'letter.renewNow.subject': 'Mitgliedschaft „{plan}“: Bitte verlängern Sie',
  'letter.renewNow.text':
    'Wir möchten Sie an die Verlängerung erinnern, denn {membership} {standing}.',
  'letter.inGrace.subject': 'Mitgliedschaft „{plan}“: Sie können noch verlängern',
  'letter.inGrace.text': 'Wir haben noch keine Verlängerung erhalten, und {membership} {standing}.',
  'letter.lastChance.subject': 'Mitgliedschaft „{plan}“: letzte Gelegenheit zur Verlängerung',
  'letter.lastChance.text': 'Dies ist unsere letzte Erinnerung; {membership} {standing}.',
  'letter.expired.subject': 'Die Mitgliedschaft „{plan}“ ist beendet',
  'letter.expired.text':
    'Leider ist {membership} beendet. Danke, dass Sie bei uns waren; Sie sind jederzeit wieder willkommen.',
  'letter.upcomingCharge.subject': 'Die Mitgliedschaft „{plan}“ verlängert sich automatisch',
  'letter.upcomingCharge.text':
    'Wir möchten Sie informieren, dass {membership} bis zum {lastDay} läuft und sich dann automatisch verlängert.',
  'letter.priceChange.subject': 'Mitgliedschaft „{plan}“: neuer Preis ab der nächsten Verlängerung',
  'letter.priceChange.text':
    'Der Preis für {membership} ändert sich mit der nächsten Verlängerung nach dem {lastDay}.',
  'letter.unchanged.subject': 'Die automatische Verlängerung ließ sich nicht ändern',
  'letter.unchanged.text':
    'Wir haben unseren Zahlungsdienstleister gebeten, die automatische Verlängerung einer von Ihnen bezahlten Mitgliedschaft zu ändern, doch das ist fehlgeschlagen. Sie bleibt unverändert, und der Verein ist informiert.',
  'letter.unchanged.end': 'In Ihrem Konto sehen Sie den Stand und können es noch einmal versuchen:',
  'letter.signIn.subject': 'Bei {club} anmelden',
  'letter.signIn.text': 'Hier ist Ihr Link. Er gilt einmal und für eine halbe Stunde.',
  'letter.signIn.end': 'Wenn Sie ihn nicht angefordert haben, brauchen Sie nichts zu tun.',
  'letter.confirmEmail.subject': 'Bestätigen Sie Ihre E-Mail-Adresse für {club}',
  'letter.confirmEmail.text':
    'Diese Adresse wurde für eine Mitgliedschaft angegeben. Öffnen Sie zur Bestätigung diesen Link. Er gilt einmal und für eine halbe Stunde.',
  'letter.confirmEmail.end': 'Wenn Sie davon nichts wissen, brauchen Sie nichts zu tun.',
  'letter.confirmApplication.subject': 'Bestätigen Sie Ihren Antrag bei {club}',
  'letter.confirmApplication.text':
    'Diese Adresse wurde in einem Aufnahmeantrag angegeben. Um ihn an uns zu senden, öffnen Sie innerhalb einer Woche diesen Link:',
  'letter.confirmApplication.end':
    'Wenn Sie davon nichts wissen, brauchen Sie nichts zu tun; die Angaben werden dann gelöscht.',
  'letter.received.subject': 'Ihr Antrag bei {club} ist eingegangen',
  'letter.received.end':
    'Wir melden uns, sobald wir entschieden haben. Bitte zahlen Sie noch nichts.',
  'letter.approved.subject': 'Ihr Antrag bei {club} ist angenommen',
  'letter.approved.text':
    'Wir freuen uns, Ihnen mitzuteilen, dass wir Ihren Antrag angenommen haben:',
  'letter.toPay.subject': 'So bezahlen Sie Ihre Mitgliedschaft bei {club}',
  'letter.unpaid.subject': 'Für Ihren Antrag bei {club} steht die Zahlung noch aus',
  'letter.unpaid.text': 'Zu Ihrem Antrag ist noch keine Zahlung bei uns eingegangen:',
  'letter.unpaid.end':
    'Falls Sie gerade gezahlt haben, vielen Dank: Bis eine Überweisung bei uns verbucht ist, können einige Tage vergehen.',
  'letter.declined.subject': 'Ihr Antrag bei {club}',
  'letter.declined.text': 'Vielen Dank für Ihren Antrag. Leider können wir ihn nicht annehmen.',
  'letter.lapsed.subject': 'Ihr Antrag bei {club} ist verfallen',
  'letter.lapsed.text':
    'Da innerhalb von 30 Tagen keine Zahlung einging, haben wir Ihren Antrag geschlossen. Falls Sie gezahlt haben, nehmen wir die Zahlung noch an. Andernfalls können Sie gern einen neuen Antrag stellen.',
  'letter.emailChanged.subject': 'Ihre E-Mail-Adresse bei {club} wurde geändert',
  'letter.emailChanged.text':
    'Wir schreiben künftig an {email}; mit der bisherigen Adresse können Sie sich nicht mehr anmelden.',
  'letter.emailChanged.end':
    'Wenn Sie das nicht veranlasst haben, sagen Sie uns bitte sofort Bescheid.',
  'letter.invitation.subject': 'Ein Platz für Sie bei {club}',
  'letter.invitation.text':
    '{giver} hat einen Platz für Sie: die Mitgliedschaft „{seatPlan}“, für Sie kostenlos. Hier können Sie ihn annehmen:',
  'letter.invitation.textForDays':
    '{giver} hat einen Platz für Sie: die Mitgliedschaft „{seatPlan}“ für {duration}, für Sie kostenlos. Hier können Sie ihn annehmen:',
  'letter.invitation.end': 'Wenn Sie ihn nicht möchten, brauchen Sie nichts zu tun.',
  'letter.seatsLost.subject': 'Mitgliedschaft „{plan}“: Nicht alle haben einen Platz',
  'letter.seatsLost.text':
    'Ab dem {firstDay} hat {membership} weniger Plätze als zuvor. Diese Personen haben dann keinen:',
  'letter.seatsLost.more': '{names} und {more} weitere',
  'letter.seatsLost.end':
    'Um Raum für sie zu schaffen, fügen Sie Plätze hinzu oder geben Sie einen frei.',
  'letter.correction.subject': 'Wir haben Ihre Mitgliedsdaten berichtigt',
  'letter.correction.text': 'Wir haben den Eintrag zu einer Zahlung berichtigt.',
  'letter.correction.term': 'Der Eintrag stimmt nun, und {membership} {dates}.',
  'letter.correction.end': 'Ihre Zahlungen und Laufzeiten finden Sie in Ihrem Konto:',
  'letter.paymentFailed.subject': 'Ihre Zahlung ist fehlgeschlagen',
  'letter.paymentFailed.text':
    'Wir konnten Ihre Zahlung für {membership} nicht einziehen. Bereits bezahlte Zeit geht nicht verloren.',
  'letter.paymentFailed.end': 'Bitte prüfen Sie Ihre Zahlungsdaten:',

  // Announcements
  'announcements.footer': 'Mitteilungen des Vereins abbestellen',
  'announcements.footerText': 'Mitteilungen abbestellen: {link}',
  'announcements.stopTitle': 'Mitteilungen abbestellen',
  'announcements.stopText':
    'Sie erhalten keine Mitteilungen mehr von {club}. Erinnerungen und Quittungen kommen weiterhin.',
  'announcements.stop': 'Mitteilungen abbestellen',
  'announcements.stopped': 'Die Mitteilungen sind abbestellt',
  'announcements.title': 'Mitteilungen',
  'announcements.on': 'Wir senden die Mitteilungen des Vereins an {email}.',
  'announcements.off': 'Wir senden Ihnen keine Mitteilungen des Vereins.',
  'announcements.turnOn': 'Mitteilungen einschalten',
  'announcements.turnOff': 'Mitteilungen ausschalten',
  'announcements.areOn': 'Die Mitteilungen sind eingeschaltet.',
  'announcements.areOff': 'Die Mitteilungen sind ausgeschaltet.',
  'signIn.mailHeldUp':
    'Unser E-Mail-Versand stockt zurzeit, daher kommt der Link vielleicht verspätet oder gar nicht. Bitte versuchen Sie es später noch einmal oder wenden Sie sich an den Verein.',

  // Apps and cards
  'apps.signIn': 'Bei {app} anmelden',
  'apps.refused': 'Sie können {app} zurzeit nicht nutzen',
  'apps.signedInAs': 'Sie sind als {email} angemeldet.',
  'apps.lapsed': 'Ihre Mitgliedschaft ist beendet, und {app} ist Mitgliedern vorbehalten.',
  'apps.inGrace': 'Ihre Mitgliedschaft muss verlängert werden und umfasst {app} zurzeit nicht.',
  'apps.notInGroup':
    'Ihre Mitgliedschaft umfasst {app} nicht. Falls doch, wenden Sie sich an den Verein.',
  'apps.noMember': 'Sie sind zurzeit kein Mitglied, und {app} ist Mitgliedern vorbehalten.',
  'apps.bySeat':
    'Sie gehört zur Mitgliedschaft einer anderen Person. Fragen Sie dort nach, oder wählen Sie einen eigenen Tarif.',
  'apps.otherEmail': 'Mit einer anderen E-Mail-Adresse anmelden',
  'apps.seePlans': 'Zu den Tarifen',
  'apps.tryAgain': 'Erneut versuchen',
  'apps.failed': 'Das hat nicht geklappt',
  'apps.failedText':
    'Gehen Sie zurück zur App und versuchen Sie es erneut. Wenn es wieder geschieht, teilen Sie dem Verein dies mit:',
  'apps.signOutText': 'Damit melden Sie sich in diesem Browser von Ihrem Vereinskonto ab.',
  'apps.signOut': 'Ja, abmelden',
  'refusal.sign_in_expired':
    'Diese Anmeldung hat zu lange gedauert. Gehen Sie zurück zur App und beginnen Sie neu.',
  'refusal.app_deleted': 'Diese App nutzt die Anmeldung des Vereins nicht mehr.',
  'refusal.wrong_code':
    'Dieser Code ist falsch oder gilt nicht mehr. Öffnen Sie den Link erneut, um einen neuen zu erhalten.',
  'refusal.card_not_found': 'Dieser Ausweis ist nicht gültig. Vielleicht wurde er ersetzt.',
  'handOver.elsewhere': 'Haben Sie woanders begonnen?',
  'handOver.offer':
    'Dieser Link wurde in einem anderen Browser angefordert. Um dort weiterzumachen, geben Sie dort einen Code ein.',
  'handOver.show': 'Code anzeigen',
  'handOver.otherDevice': 'Lesen Sie Ihre E-Mails auf einem anderen Gerät?',
  'handOver.code': 'Code',
  'handOver.hint': 'Öffnen Sie den Link dort und wählen Sie „Code anzeigen“.',
  'handOver.type':
    'Geben Sie ihn dort ein, wo Sie den Link angefordert haben. Nennen Sie ihn niemandem: Wer ihn hat, meldet sich als Sie an.',
  'card.title':
    '{count, plural, =0 {Mitgliedsausweis} one {Mitgliedsausweis} other {Mitgliedsausweise}}',
  'card.lead':
    'Zeigen Sie ihn auf dem Handy oder drucken Sie diese Seite. Ein Scan zeigt nur den Namen und ob die Person Mitglied ist.',
  'card.none': 'Einen Ausweis gibt es mit einer laufenden Mitgliedschaft.',
  'card.paidUntil': 'Bezahlt bis',
  'card.qr': 'QR-Code zum Prüfen dieses Ausweises',
  'card.lost': 'Verloren?',
  'card.replace': 'Ausweis ersetzen',
  'card.replaced': 'Dies ist der neue Ausweis. Kopien des alten gelten nicht mehr.',
  'card.isMember': 'Aktuelles Mitglied',
  'card.notMember': 'Zurzeit kein Mitglied',
  'card.noName': 'Kein Name hinterlegt',
};

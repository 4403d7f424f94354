// French. Made by a language model, and not checked by a native speaker.
import type { Catalogue } from './en.js';

export const fr: Catalogue = {
  // Around every page
  'site.skip': 'Aller au contenu',
  'site.menu': 'Menu principal',
  'site.plans': 'Formules',
  'site.account': 'Votre compte',
  'site.signIn': 'Se connecter',
  'site.signOut': 'Déconnexion',
  'site.firstPage': 'Première page',
  'site.nextPage': 'Page suivante',
  'site.toStripe': 'Redirection vers Stripe',
  'site.continue': 'Continuer',

  // Labels of fields and columns
  'label.actions': 'Actions',
  'label.amount': 'Montant',
  'label.chapter': 'Section',
  'label.date': 'Date',
  'label.dates': 'Dates',
  'label.email': 'E-mail',
  'label.familyName': 'Nom de famille',
  'label.for': 'Pour',
  'label.from': 'De la part de',
  'label.givenName': 'Prénom',
  'label.how': 'Moyen',
  'label.language': 'Langue',
  'label.membership': 'Adhésion',
  'label.name': 'Nom',
  'label.number': 'Numéro de membre',
  'label.plan': 'Formule',
  'label.price': 'Prix',
  'label.runs': 'Période',
  'label.seat': 'Place',
  'label.state': 'État',
  'label.status': 'Statut',
  'label.toPay': 'À payer',
  'label.who': 'Qui',
  'label.yourEmail': 'Votre e-mail',
  'label.yourName': 'Votre nom',
  'label.withValue': '{label} : {value}',
  'field.phone': 'Téléphone',
  'field.address': 'Adresse',
  'field.birth-date': 'Date de naissance',
  'value.yes': 'Oui',
  'value.no': 'Non',
  'value.missing': 'À compléter',
  'value.free': 'Gratuit',

  // Dates and lengths
  'dates.range': 'du {first} au {last}',
  'dates.hours': '{start} à {end}',
  'dates.fromForLife': 'À partir du {first}, à vie',
  'dates.forLife': 'À vie',
  'dates.fixed': '{length} à partir du {day}',
  'timeline.start': 'Début',
  'timeline.lastDay': 'Dernier jour',
  'timeline.cutoff': 'Fin du délai de grâce',
  'timeline.today': 'Aujourd’hui',
  'timeline.summary':
    'Début le {first} ; {end, select, never {sans fin} grace {dernier jour le {last} ; délai de grâce jusqu’au {grace}} other {dernier jour le {last}}}',

  // Badges, by state
  'state.upcoming': 'Commence plus tard',
  'state.active': 'Active',
  'state.renewed': 'Renouvelée',
  'state.expiring': 'En délai de grâce',
  'state.grace': 'En délai de grâce',
  'state.expired': 'Expirée',
  'state.cancelled': 'Résiliée',
  'state.lapsed': 'Échue',
  'state.none': 'Aucune adhésion',
  'state.joined': 'Membre',
  'state.resigned': 'Démission',
  'state.deceased': 'Décès',
  'state.removed': 'Radiation',
  'state.pending': 'En attente',
  'state.paid': 'Payé',
  'state.failed': 'Échec',
  'state.refunded': 'Remboursé',
  'state.partly-refunded': 'Remboursé en partie',
  'state.disputed': 'Contesté',
  'state.lost': 'Repris après litige',
  'state.void': 'Annulé',
  'state.created': 'Libre',
  'state.accepted': 'Occupée',
  'state.canceled': 'Libérée',

  // Signing in
  'signIn.lead': 'Nous vous envoyons un lien par e-mail. Il n’y a pas de mot de passe.',
  'signIn.ask': 'Recevoir un lien par e-mail',
  'signIn.newcomer': 'Pas encore membre ? <link>Voir les formules</link>.',
  'signIn.checkMail': 'Consultez vos e-mails',
  'signIn.sent':
    'Si cette adresse permet de vous connecter, un lien est en route. Il est valable une fois, pendant {minutes} minutes. Si plusieurs viennent d’être envoyés, utilisez le plus récent.',
  'signIn.noMail':
    'L’envoi d’e-mails n’est pas encore configuré, rien n’arrivera donc. La personne qui gère Tenure peut afficher un lien avec {command}.',
  'signIn.as': 'Continuer en tant que {email}.',
  'signIn.signedOut': 'Votre session est fermée.',

  // The account
  'account.number': 'Numéro de membre {number}',
  'account.resigned': 'Vous avez démissionné.',
  'account.closed': 'Le club a mis fin à cette adhésion.',
  'account.ended': 'Cette adhésion a pris fin.',
  'account.runsUntil': 'Votre adhésion court jusqu’au {until}.',
  'account.joinAgain': 'Vous pouvez <link>adhérer de nouveau</link> quand vous le souhaitez.',
  'account.startsLater': 'Votre adhésion commence plus tard.',
  'account.none':
    'Vous n’avez pas d’adhésion à votre nom pour le moment. <link>Voir les formules</link>.',
  'account.inGrace':
    'Votre adhésion a pris fin, mais reste ouverte jusqu’au {until} pour vous permettre de la renouveler.',
  'account.member': 'Vous êtes membre. Merci.',
  'account.memberForLife': 'Vous êtes membre à vie. Merci.',
  'account.membership': 'Votre adhésion',
  'account.noTerm': '{name} n’a pas encore d’adhésion. Choisissez-en une sous « Formules ».',
  'account.seats': 'Vos places',
  'account.leaveSeat': 'Quitter cette place',
  'account.leftSeat': 'Vous avez quitté la place.',
  'account.applicationWaits': 'La <link>demande de {name}</link> attend la décision du club.',
  'payments.title': 'Paiements',
  'payments.billing': 'Cartes et factures',
  'payments.credit': 'Vous avez un avoir de {amount} pour votre prochain achat.',
  'payments.none': 'Aucun paiement pour le moment.',
  'payments.refunded': 'Remboursement de {amount}',
  'payments.upgrade': '{plan} (formule supérieure)',
  'method.cash': 'Espèces',
  'method.cheque': 'Chèque',
  'method.transfer': 'Virement',
  'method.card': 'Carte',
  'method.other': 'Autre',
  'source.offline': 'Directement au club',
  'source.import': 'Importé',

  // Reminders
  'reminders.title': 'Rappels',
  'reminders.on': 'Nous vous écrivons à {email} quand il est temps de renouveler.',
  'reminders.off': 'Nous ne vous envoyons pas de rappel quand il est temps de renouveler.',
  'reminders.turnOn': 'Activer les rappels',
  'reminders.turnOff': 'Désactiver les rappels',
  'reminders.areOn': 'Les rappels sont activés.',
  'reminders.areOff': 'Les rappels sont désactivés.',
  'optOut.title': 'Arrêter les rappels de renouvellement ?',
  'optOut.text':
    'Votre adhésion reste inchangée. Nous vous préviendrons toujours d’un prélèvement et de son échéance.',
  'optOut.submit': 'Arrêter les rappels',
  'optOut.done': 'Les rappels sont arrêtés',
  'optOut.undo': 'Vous pouvez les réactiver dans <link>votre compte</link>.',

  // Details and household
  'details.title': 'Vos coordonnées',
  'details.change': 'Modifier vos coordonnées',
  'details.since': 'Membre depuis le',
  'details.reference': 'Référence de paiement',
  'details.contact': 'Votre personne de contact',
  'details.wholeName': 'S’il ne se limite pas aux deux précédents, comme pour une organisation.',
  'details.choices': 'Désormais au choix : {choices}',
  'details.clubLanguage': 'La langue du club',
  'details.ownEmail':
    'Une nouvelle adresse compte dès que vous avez ouvert le lien que nous y envoyons.',
  'details.theirEmail':
    'Si cette personne a sa propre adresse. Elle la confirme par un lien et peut ensuite se connecter.',
  'details.save': 'Enregistrer',
  'details.saved': 'Les coordonnées ont été enregistrées.',
  'details.savedWithLink':
    'Les coordonnées ont été enregistrées. Un lien a été envoyé à {email}. L’adresse comptera dès qu’il sera ouvert.',
  'newEmail.title': 'Confirmez votre e-mail',
  'newEmail.text':
    'Désormais, nous écrirons à {email} au sujet de {name}, et cette adresse servira à vous connecter.',
  'newEmail.submit': 'Utiliser cette adresse',
  'newEmail.done': 'Votre e-mail est confirmé.',
  'household.title': 'Votre foyer',
  'household.add': 'Ajouter un enfant ou un conjoint',
  'household.empty':
    'Ajoutez les personnes dont vous gérez l’adhésion. Elles n’ont pas besoin de leur propre e-mail.',
  'household.mailTo': 'Destinataire des e-mails',
  'household.you': 'Vous',
  'household.lead': 'Vous recevez ses e-mails et agissez en son nom.',
  'household.submit': 'Ajouter à mon foyer',
  'household.added':
    '{name} fait partie de votre foyer. Vous pouvez lui donner une place ou lui choisir une formule.',
  'household.leave': 'Quitter mon foyer',
  'household.takeOut': 'Retirer cette personne de mon foyer',
  'household.seatsStay': 'Les places attribuées sont conservées.',
  'household.remove': 'Supprimer : ajout par erreur',
  'household.removed': 'Cette personne a été supprimée.',

  // Plans and joining
  'plans.title': 'Devenir membre',
  'plans.lead': 'Choisissez une formule.',
  'plans.none': 'Aucune formule n’est proposée pour le moment.',
  'plans.perSeat': '{term}, par place',
  'plans.withSeats':
    '{seats, plural, =0 {{term}} one {{term}, avec # place} other {{term}, avec # places}}',
  'plans.byApplication': '{dates}. Sur demande.',
  'plans.choose': 'Choisir {plan}',
  'join.signIn': 'Déjà membre ? <link>Connectez-vous</link> pour voir vos dates et votre prix.',
  'join.myself': 'Moi-même',
  'join.choose': 'Choisir',
  'join.noChapter': 'Aucune section',
  'join.update': 'Actualiser le prix',
  'join.quantity': 'Nombre de places',
  'join.seatPrice':
    '{included, plural, =0 {Places « {plan} » ({price} chacune)} other {Places « {plan} » ({price} chacune au-delà de {included})}}',
  'join.linkFirst': 'Nous vous envoyons d’abord un lien pour vérifier votre adresse.',
  'join.apply': 'Envoyer la demande',
  'join.clubDecides': 'Le club décide ensuite. Vous ne payez rien avant son accord.',
  'join.join': 'Adhérer',
  'join.nothingToPay': 'Il n’y a rien à payer.',
  'join.byTransfer': 'Adhérer et payer par virement',
  'join.payLater': 'Adhérer et payer plus tard',
  'join.thenReference': 'Vous recevez ensuite le montant et votre propre référence de paiement.',
  'child.title': 'C’est pour un enfant ?',
  'child.add': 'Ajouter l’enfant',
  'child.name': 'Nom de l’enfant',
  'child.noEmail': 'L’enfant n’a pas besoin d’e-mail. Vous recevez ses messages.',
  'child.parentFirst': 'Dites-nous d’abord qui vous êtes, afin de pouvoir gérer son adhésion.',
  'family.member': 'Membre de la famille {row}',
  'family.field': 'Membre de la famille {row}, {label}',
  'family.seated': '{plan} (inclus)',
  'family.own': '{plan}, à son nom ({price})',
  'family.add': 'Ajouter un membre de la famille',
  'family.hint': 'Aucun e-mail n’est nécessaire. Une ligne laissée vide est ignorée.',

  // An application
  'application.title': 'Votre demande',
  'application.unconfirmed': 'Ouvrez le lien que nous vous avons envoyé.',
  'application.awaitingApproval':
    'Merci. Le club a reçu votre demande et vous écrira dès qu’il aura décidé. Merci de ne pas payer pour l’instant.',
  'application.approved': 'Votre demande est acceptée.',
  'application.awaitingPayment': 'L’adhésion commence dès qu’elle est payée.',
  'application.joined': 'L’adhésion est enregistrée. Bienvenue !',
  'application.declined': 'Le club a refusé cette demande.',
  'application.closed': 'Cette demande est close. Vos adhésions figurent dans votre compte.',
  'application.lapsed':
    'Cette demande a expiré, faute de paiement. Vous pouvez en faire une nouvelle.',
  'application.noName': 'Nom non indiqué',
  'application.included': 'Inclus',
  'application.changedMind': 'Vous avez changé d’avis ?',
  'application.withdraw': 'Retirer la demande',
  'application.withdrawn': 'Votre demande est retirée.',
  'application.linkSent':
    'Un lien est en route. Ouvrez-le dans les {days} jours pour envoyer votre demande au club.',
  'application.noMail':
    'L’envoi d’e-mails n’est pas encore configuré, rien n’arrivera donc. Le responsable du club trouvera le lien dans la boîte d’envoi.',
  'application.confirmTitle': 'Confirmez votre demande',
  'application.confirmLead':
    'Pour {email}. Si elle ne vient pas de vous, fermez simplement cette page.',
  'application.confirm': 'Confirmer',

  // Paying
  'pay.byCard': 'Payer par carte',
  'pay.byTransfer': 'Payer par virement',
  'pay.directly': 'Payer directement au club',
  'pay.for': 'Payer pour {name}',
  'pay.continue': 'Passer au paiement',
  'pay.autoRenew': 'Renouveler automatiquement',
  'pay.autoRenewHint': 'Vous pouvez le désactiver à tout moment.',
  'pay.autoRenewFromToday':
    'Vous pouvez le désactiver à tout moment. Avec cette option, la période commence aujourd’hui.',
  'pay.afterCredit': 'Après déduction de votre avoir de',
  'pay.askAt':
    '{club} n’accepte pas les paiements en ligne. Veuillez demander à {email} comment payer.',
  'pay.askTreasurer':
    '{club} n’accepte pas les paiements en ligne. Veuillez demander au trésorier comment payer.',
  'pay.giveReference':
    'Merci d’indiquer la référence : elle nous dit à qui le paiement est destiné et ne change jamais. Nous confirmons sa réception par e-mail.',
  'pay.print': '<link>Imprimer une demande de paiement</link>.',
  'transfer.to': 'Bénéficiaire',
  'transfer.sortCode': 'Code banque',
  'transfer.account': 'Compte',
  'transfer.reference': 'Référence',
  'transfer.qr': 'Un code QR pour votre application bancaire',
  'transfer.byBank': 'Pour payer par virement :',
  'transfer.directly': 'Pour payer directement au club :',
  'thanks.title': 'Merci',
  'thanks.failedTitle': 'Le paiement n’a pas abouti',
  'thanks.updates': 'Cette page s’actualise toute seule.',
  'thanks.toPlans': 'Voir les formules',
  'thanks.toAccount': 'Aller à votre compte',
  'thanks.unheard':
    'Nous attendons que Stripe confirme le paiement. Cela prend un instant pour une carte, quelques jours pour un prélèvement. Nous vous écrirons dès que ce sera fait.',
  'thanks.pending':
    'Votre prélèvement est en cours, ce qui peut prendre deux semaines. Nous vous écrirons quand l’argent sera arrivé et l’adhésion enregistrée.',
  'thanks.failed':
    'Votre banque n’a pas effectué le paiement, rien n’a donc été acheté. Vous pouvez réessayer.',
  'thanks.withStaff': 'Le club doit examiner ce paiement. Inutile de payer de nouveau.',
  'thanks.paid': 'L’adhésion est enregistrée.',
  'thanks.renews':
    'Le renouvellement automatique est activé. Rien n’est prélevé avant la fin de la période déjà payée.',

  // A term: renewal, auto-renewal and upgrades
  'term.title': 'Adhésion « {plan} »',
  'term.trial': 'Essai',
  'term.autoRenews': 'Se renouvelle automatiquement',
  'renew.submit': 'Renouveler',
  'renew.title': 'Renouveler {plan}',
  'renew.titleOnOther': 'Renouveler avec {plan}',
  'renew.otherPlans': 'Autres formules',
  'renew.onOther':
    'La formule {own} n’est plus proposée, votre renouvellement se fait donc avec {plan}.',
  'renew.notHere':
    'La formule {plan} ne peut pas être renouvelée ici. Pour rester membre, contactez {club}{hasEmail, select, true { à {email}} other {}}{hasPlans, select, true { ou <link>consultez les formules</link>} other {}}.',
  'renew.notYet':
    'Il n’y a rien à faire pour l’instant. Vous pourrez renouveler à l’approche de l’échéance.',
  'renew.done': 'L’adhésion est renouvelée. Merci.',
  'renew.already': 'Cette adhésion a déjà été renouvelée.',
  'renew.debit': 'Un prélèvement pour le renouvellement est en cours.',
  'renew.automatic': 'Cette adhésion se renouvelle automatiquement.',
  'renew.paused': 'Les paiements de cette adhésion sont suspendus.',
  'renew.nothingToPay': 'Il n’y a rien à payer.',
  'autoRenewal.title': 'Renouvellement automatique',
  'autoRenewal.on': 'Activé',
  'autoRenewal.turnOn': 'Activer',
  'autoRenewal.turnOff': 'Désactiver',
  'autoRenewal.askingOn': 'Nous demandons à Stripe d’activer le renouvellement automatique.',
  'autoRenewal.askingOff': 'Nous demandons à Stripe de désactiver le renouvellement automatique.',
  'autoRenewal.refused':
    'La dernière modification n’a pas abouti chez Stripe, et le club en a été informé. Vous pouvez réessayer.',
  'autoRenewal.pending': 'Stripe doit encore le confirmer.',
  'autoRenewal.debit':
    'Un prélèvement pour le renouvellement est en cours. L’adhésion reste ouverte en attendant.',
  'autoRenewal.paused': 'Il est suspendu : rien n’est prélevé avant la reprise de l’abonnement.',
  'autoRenewal.failing':
    'Le renouvellement n’a pas pu être prélevé. Payer autrement met fin à l’abonnement.',
  'autoRenewal.isOn':
    'Il est activé : cette adhésion se renouvelle toute seule. S’il est désactivé, la période payée continue de courir.',
  'autoRenewal.isOff': 'Il est désactivé : cette adhésion prend fin si elle n’est pas renouvelée.',
  'upgrade.title': 'Formule supérieure',
  'upgrade.to': 'Passage à {plan}',
  'upgrade.nothing': 'Rien',
  'upgrade.timeLeft': 'Pour le temps restant',
  'upgrade.inPlace':
    '{term}, à la place de cette période : {price}, moins {unused} pour le temps non utilisé',
  'upgrade.difference': 'Vous payez la différence maintenant, puis {price} par période',
  'upgrade.withoutCard': 'Payer une formule supérieure sans carte',
  'upgrade.howToPay': 'Comment payer une formule supérieure',
  'upgrade.send': 'Envoyez le montant ci-dessus et indiquez au club la formule concernée.',
  'upgrade.done':
    'Merci. La nouvelle formule apparaîtra ici dès que Stripe aura encaissé le paiement.',

  // Seats
  'seats.title': 'Places',
  'seats.none': 'Aucune place de cette page n’est utilisée.',
  'seats.days': '{days, plural, one {# jour} other {# jours}} à compter de son acceptation',
  'seats.invited': 'Invitation : {email}',
  'seats.link': 'Lien à partager',
  'seats.release': 'Libérer',
  'seats.released': 'La place est de nouveau libre, avec un nouveau lien.',
  'seats.invite': 'Inviter quelqu’un par e-mail',
  'seats.theirEmail': 'Son e-mail',
  'seats.kind': 'Type de place',
  'seats.send': 'Envoyer l’invitation',
  'seats.sent': 'Une invitation a été envoyée à {email}.',
  'seats.give': 'Donner une place à un enfant ou un conjoint',
  'seats.someoneNew': 'Une nouvelle personne',
  'seats.newName': 'Nom, pour une nouvelle personne',
  'seats.theirName': 'Son nom',
  'seats.noEmail': 'Aucun e-mail n’est nécessaire.',
  'seats.which': 'Quelle place',
  'seats.giveSubmit': 'Lui donner la place',
  'seats.given': 'La place lui est attribuée.',
  'invitation.title': 'Une place pour vous',
  'invitation.someone': 'Un de nos membres',
  'invitation.lead': '{name} vous offre une place. Elle ne vous coûte rien.',
  'invitation.days': '{days, plural, one {# jour} other {# jours}} à compter de votre acceptation',
  'invitation.take': 'Accepter la place',
  'invitation.emailHint':
    'Nous envoyons un lien pour vérifier qu’il est à vous. Vous n’avez pas encore besoin de compte.',
  'invitation.taken': 'La place est à vous.',
  'invitation.closed': 'Ce lien n’est plus valable',
  'invitation.gone':
    'La place a été prise ou retirée, ou elle a expiré. Si c’est vous qui l’avez prise, elle figure dans <link>votre compte</link>.',

  // The receipt and the request for payment
  'paper.to': 'Destinataire',
  'paper.for': 'Objet',
  'paper.print':
    'Pour imprimer ce document ou l’enregistrer en PDF, choisissez « Imprimer » dans votre navigateur.',
  'paper.membership':
    'Adhésion « {plan} »{quantity, plural, =1 {} other { × {quantity}}} pour {name}',
  'paper.upgrade': 'Passage à {plan}{quantity, plural, =1 {} other { × {quantity}}} pour {name}',
  'receipt.title': 'Reçu {number}',
  'receipt.paidOn': 'Payé le',
  'receipt.paidBy': 'Moyen de paiement',
  'receipt.online': 'Carte ou prélèvement, en ligne',
  'receipt.void': 'Annulé. Ce paiement a été retiré des comptes.',
  'receipt.refundedInFull': 'Intégralement remboursé.',
  'receipt.lost': 'Ce paiement a été repris à la suite d’un litige.',
  'receipt.creditUsed': 'Avoir utilisé',
  'receipt.refunded': 'Remboursé',
  'receipt.received': 'Montant reçu',
  'request.title': 'Demande de paiement',
  'request.ifPaidToday': '{dates}, en cas de paiement aujourd’hui',
  'request.credit': 'Avoir',
  'request.giveReference':
    'Merci d’indiquer la référence, pour que nous sachions à qui le paiement est destiné.',

  // Errors
  'error.forbidden': 'Non autorisé',
  'error.missing': 'Introuvable',
  'error.tooOften': 'Trop de tentatives',
  'error.ours': 'Une erreur s’est produite',
  'error.other': 'Cela n’a pas fonctionné',
  'error.back': 'Retour à l’accueil',
  'error.refused': 'Cela n’a pas abouti.',

  // What is wrong with a field
  'fault.required': 'est obligatoire',
  'fault.email': 'doit être une adresse e-mail',
  'fault.day': 'doit être une date valide, à partir de 1900',
  'fault.phone': 'doit être un numéro de téléphone, par exemple +33 1 99 00 00 00',
  'fault.number': 'doit être un nombre, par exemple 12 ou 1.5',
  'fault.choice': 'doit être l’un de ces choix : {choices}',
  'fault.tooLong': 'ne doit pas dépasser {most} caractères',
  'fault.sameName': 'est déjà celui d’une autre personne. Complétez-le pour les distinguer',
  'fault.noSeat': 'est obligatoire, car il ne reste plus de place',
  'fault.other': 'n’est pas valide',

  // Refusals, by code
  'refusal.already_done': 'Ce formulaire a été envoyé deux fois et enregistré une seule fois.',
  'refusal.application_closed': 'Cette demande est déjà close.',
  'refusal.approval_required':
    'Cette formule nécessite d’abord l’accord du club. Faites une demande et payez ensuite.',
  'refusal.email_required':
    'L’e-mail est nécessaire pour se connecter. Demandez au club de le supprimer.',
  'refusal.email_taken': 'Un autre membre utilise déjà cette adresse. Veuillez contacter le club.',
  'refusal.form_expired':
    'Ce formulaire a expiré ou ne provient pas de ce site. Rechargez la page et réessayez.',
  'refusal.has_contact':
    'Vous faites partie du foyer d’une autre personne. Demandez-lui de faire cet ajout, ou quittez d’abord ce foyer.',
  'refusal.held_for_life': 'Cette adhésion est déjà acquise à vie.',
  'refusal.internal_error':
    'Une erreur s’est produite de notre côté. Veuillez réessayer plus tard.',
  'refusal.invalid_request': 'La requête n’est pas valide.',
  'refusal.link_not_found':
    'Ce lien a déjà servi ou n’est plus valable. Connectez-vous ou demandez-en un nouveau.',
  'refusal.member_in_use':
    'Le club a des données sur cette personne. Demandez-lui de la supprimer.',
  'refusal.member_left': 'Cette personne ne fait plus partie du club.',
  'refusal.not_an_upgrade': 'Cette formule ne coûte pas plus cher que l’actuelle.',
  'refusal.not_for_members':
    'Vous ne pouvez pas modifier cela vous-même. Veuillez contacter le club.',
  'refusal.not_paid': 'Ce paiement n’a pas été encaissé, il n’a donc pas de reçu.',
  'refusal.not_the_payer': 'Seule la personne qui paie cet abonnement peut le faire.',
  'refusal.not_yours': 'Vous ne pouvez le faire que pour vous et votre propre foyer.',
  'refusal.nothing_to_pay': 'Il n’y a rien à payer pour le moment.',
  'refusal.nothing_to_renew':
    'Cette adhésion ne peut pas être renouvelée ici. Il n’y a rien à payer.',
  'refusal.page_not_found': 'Cette page n’existe pas.',
  'refusal.paid_too_far_ahead':
    'Le renouvellement automatique peut être activé quand il reste moins de deux années payées.',
  'refusal.plan_archived': 'Cette formule n’est plus proposée.',
  'refusal.plan_not_on_sale':
    'Vous ne pouvez pas choisir cette formule ici. Veuillez contacter le club.',
  'refusal.renewal_not_due': 'Le renouvellement sera possible à l’approche de l’échéance.',
  'refusal.renewal_under_way':
    'Le renouvellement est en cours d’encaissement. Vous pourrez le modifier ensuite.',
  'refusal.season_already_held': 'L’adhésion couvre déjà toute la saison.',
  'refusal.season_over': 'Cette saison est terminée.',
  'refusal.seat_expired': 'Cette place a expiré.',
  'refusal.seat_not_for_holder': 'Cette place est destinée à une autre personne que le titulaire.',
  'refusal.seat_not_free': 'Cette place n’est plus libre.',
  'refusal.seat_one_per_member': 'Cette personne a déjà une telle place sur cette adhésion.',
  'refusal.seat_used_up': 'Tous les jours de cette place ont été utilisés.',
  'refusal.stripe_unavailable': 'Stripe est injoignable. Réessayez dans un instant.',
  'refusal.subscription_paused': 'L’abonnement est suspendu. Le club peut le réactiver.',
  'refusal.subscription_running':
    'Un abonnement renouvelle déjà cette adhésion. Désactivez d’abord le renouvellement automatique.',
  'refusal.term_ends_too_soon':
    'Le renouvellement automatique ne peut pas commencer avec une période qui se termine sous deux jours.',
  'refusal.term_over': 'Cette période est terminée.',
  'refusal.too_many_applications':
    'Vous avez fait de nombreuses demandes aujourd’hui. Veuillez contacter le club.',
  'refusal.too_many_attempts': 'Trop de tentatives. Réessayez dans un quart d’heure.',
  'refusal.too_many_dependants':
    'Vous ne pouvez pas ajouter d’autres personnes. Veuillez contacter le club.',
  'refusal.too_many_invitations':
    'Aucune autre invitation ne peut être envoyée aujourd’hui. Réessayez demain.',
  'refusal.too_many_links':
    'Plusieurs liens viennent d’être envoyés. Utilisez l’un d’eux ou patientez une demi-heure.',

  // The variables of a letter
  'variable.yours': '{hasPlan, select, true {votre adhésion « {plan} »} other {votre adhésion}}',
  'variable.theirs':
    '{hasName, select, true {l’adhésion « {plan} » de {name}} other {l’adhésion « {plan} » du membre}}',
  'variable.dates': 'court du {firstDay} au {lastDay}',
  'variable.datesForLife': 'commence le {firstDay} et vaut à vie',
  'variable.standing':
    '{state, select, expiring {a pris fin le {lastDay}, mais reste ouverte jusqu’au {lastDayOfGrace}} expired {a pris fin le {lastDay}} other {court jusqu’au {lastDay}}}',
  'variable.standingForLife': 'vaut à vie',
  'variable.member': 'Membre',

  // The buttons and footer of a letter
  'button.account': 'Ouvrir votre compte',
  'button.renew': 'Renouveler l’adhésion',
  'button.seat': 'Accepter votre place',
  'button.receipt': 'Voir votre reçu',
  'button.application': 'Ouvrir la demande',
  'footer.optOut': 'Arrêter ces rappels',
  'footer.optOutText': 'Pour arrêter ces rappels : {link}',

  // The default letters
  'letter.hello': 'Bonjour {recipient},',
  'letter.helloNameless': 'Bonjour,',
  'letter.paid': 'Nous avons reçu {paid} le {paidOn}.',
  'letter.otherPlan':
    'La formule {plan} n’est plus proposée, votre renouvellement se fait donc avec {renewalPlan}, pour {renewalAmount}.',
  'letter.renewHere': 'Vous pouvez renouveler ici :',
  'letter.noRenewal':
    'Cette adhésion ne peut pas être renouvelée en ligne. Pour rester parmi nous, contactez-nous.',
  'letter.pay':
    'Pour la finaliser, veuillez régler {due}. Tous les moyens de paiement figurent ici :',
  'letter.charge': 'Nous prélèverons {charge} sur le moyen de paiement enregistré.',
  'letter.chargeAbout':
    'Nous prélèverons {charge}, hors remises et taxes éventuelles, sur le moyen de paiement enregistré.',
  'letter.chargeUsual': 'Nous prélèverons le montant habituel sur le moyen de paiement enregistré.',
  'letter.invoice': 'Une facture de {charge} suivra.',
  'letter.invoiceAbout': 'Une facture de {charge}, hors remises et taxes éventuelles, suivra.',
  'letter.invoiceUsual': 'Une facture du montant habituel suivra.',
  'letter.carryOn': 'Pour continuer, vous n’avez rien à faire. Pour modifier ou arrêter :',
  'letter.applied': 'Merci pour votre demande :',
  'letter.welcome.subject': '{club} vous souhaite la bienvenue',
  'letter.welcome.text':
    'Merci de nous avoir rejoints. Nous avons le plaisir de confirmer que {membership} {dates}.',
  'letter.thanks.subject': 'Merci pour votre renouvellement',
  'letter.thanks.text': 'Merci de votre fidélité. La nouvelle période de {membership} {dates}.',
  'letter.thanks.end': 'Vous n’avez rien d’autre à faire.',
  'letter.renewSoon.subject': 'Adhésion « {plan} » : pensez à la renouveler',
  'letter.renewSoon.text':
    'Nous vous signalons dès maintenant que {membership} {standing}. Nous serions ravis de vous garder parmi nous.',
  'letter.renewNow.subject': 'Adhésion « {plan} » : merci de la renouveler',
  'letter.renewNow.text': 'Nous vous rappelons que {membership} {standing}.',
  'letter.inGrace.subject': 'Adhésion « {plan} » : il est encore temps de la renouveler',
  'letter.inGrace.text':
    'Nous n’avons pas encore reçu de renouvellement, et {membership} {standing}.',
  'letter.lastChance.subject': 'Adhésion « {plan} » : dernière occasion de la renouveler',
  'letter.lastChance.text': 'Ceci est notre dernier rappel : {membership} {standing}.',
  'letter.expired.subject': 'L’adhésion « {plan} » a pris fin',
  'letter.expired.text':
    'Nous avons le regret de vous informer que {membership} a pris fin. Merci d’avoir été des nôtres ; vous pouvez revenir à tout moment.',
  'letter.upcomingCharge.subject': 'L’adhésion « {plan} » se renouvelle automatiquement',
  'letter.upcomingCharge.text':
    'Nous vous informons que {membership} court jusqu’au {lastDay}, puis se renouvelle automatiquement.',
  'letter.priceChange.subject':
    'Adhésion « {plan} » : nouveau prix dès votre prochain renouvellement',
  'letter.priceChange.text':
    'Le prix de {membership} change à son prochain renouvellement, après le {lastDay}.',
  'letter.unchanged.subject': 'Le renouvellement automatique n’a pas pu être modifié',
  'letter.unchanged.text':
    'Nous avons demandé à notre prestataire de paiement de modifier le renouvellement automatique d’une adhésion que vous payez, mais cela n’a pas abouti. Il reste inchangé, et le club en a été informé.',
  'letter.unchanged.end': 'Vous pouvez voir où il en est et réessayer dans votre compte :',
  'letter.signIn.subject': '{club} : votre lien de connexion',
  'letter.signIn.text': 'Voici votre lien. Il est valable une fois, pendant une demi-heure.',
  'letter.signIn.end': 'Si vous ne l’avez pas demandé, vous n’avez rien à faire.',
  'letter.confirmEmail.subject': '{club} : confirmez votre e-mail',
  'letter.confirmEmail.text':
    'Cette adresse a été indiquée pour une adhésion. Pour la confirmer, ouvrez ce lien. Il est valable une fois, pendant une demi-heure.',
  'letter.confirmEmail.end': 'Si cela ne vous dit rien, vous n’avez rien à faire.',
  'letter.confirmApplication.subject': '{club} : confirmez votre demande',
  'letter.confirmApplication.text':
    'Cette adresse a été indiquée dans une demande d’adhésion. Pour nous l’envoyer, ouvrez ce lien sous une semaine :',
  'letter.confirmApplication.end':
    'Si cela ne vous dit rien, vous n’avez rien à faire, et les données saisies seront effacées.',
  'letter.received.subject': '{club} : nous avons reçu votre demande',
  'letter.received.end':
    'Nous vous écrirons dès que nous aurons décidé. Merci de ne rien payer pour l’instant.',
  'letter.approved.subject': '{club} : votre demande est acceptée',
  'letter.approved.text':
    'Nous avons le plaisir de vous annoncer que nous avons accepté votre demande :',
  'letter.toPay.subject': '{club} : comment payer votre adhésion',
  'letter.unpaid.subject': '{club} : votre demande est en attente de paiement',
  'letter.unpaid.text': 'Nous n’avons pas encore reçu de paiement pour votre demande :',
  'letter.unpaid.end':
    'Si vous venez de payer, merci : un virement peut mettre quelques jours à nous parvenir.',
  'letter.declined.subject': '{club} : votre demande',
  'letter.declined.text':
    'Merci pour votre demande. Nous sommes au regret de ne pas pouvoir l’accepter.',
  'letter.lapsed.subject': '{club} : votre demande a expiré',
  'letter.lapsed.text':
    'Faute de paiement sous 30 jours, nous avons clos votre demande. Si vous avez payé, nous accepterons tout de même le paiement. Sinon, vous pouvez faire une nouvelle demande.',
  'letter.emailChanged.subject': '{club} : votre e-mail a été modifié',
  'letter.emailChanged.text':
    'Nous écrivons désormais à {email}, et la présente adresse ne permet plus de vous connecter.',
  'letter.emailChanged.end': 'Si vous ne l’avez pas demandé, prévenez-nous immédiatement.',
  'letter.invitation.subject': '{club} : une place pour vous',
  'letter.invitation.text':
    '{giver} a une place pour vous : l’adhésion « {seatPlan} », sans frais pour vous. Vous pouvez l’accepter ici :',
  'letter.invitation.textForDays':
    '{giver} a une place pour vous : l’adhésion « {seatPlan} » pour {duration}, sans frais pour vous. Vous pouvez l’accepter ici :',
  'letter.invitation.end': 'Si vous n’en voulez pas, vous n’avez rien à faire.',
  'letter.seatsLost.subject': 'Adhésion « {plan} » : tout le monde n’a pas de place',
  'letter.seatsLost.text':
    'À partir du {firstDay}, {membership} compte moins de places qu’avant. Ces personnes n’en ont pas :',
  'letter.seatsLost.more': '{names} et {more} de plus',
  'letter.seatsLost.end': 'Pour leur faire de la place, ajoutez des places ou libérez-en une.',
  'letter.correction.subject': 'Nous avons corrigé votre dossier d’adhésion',
  'letter.correction.text': 'Nous avons rectifié l’enregistrement d’un paiement.',
  'letter.correction.term': 'Désormais, {membership} {dates}.',
  'letter.correction.end': 'Vos paiements et vos dates figurent dans votre compte :',
  'letter.paymentFailed.subject': 'Votre paiement n’a pas abouti',
  'letter.paymentFailed.text':
    'Nous n’avons pas pu encaisser votre paiement pour {membership}. Le temps déjà payé n’est pas perdu.',
  'letter.paymentFailed.end': 'Veuillez vérifier vos informations de paiement :',

  // Announcements
  'announcements.footer': 'Ne plus recevoir les annonces du club',
  'announcements.footerText': 'Pour ne plus recevoir les annonces : {link}',
  'announcements.stopTitle': 'Arrêter les annonces',
  'announcements.stopText':
    'Vous ne recevrez plus d’annonces de {club}. Les rappels et les reçus vous parviendront toujours.',
  'announcements.stop': 'Arrêter les annonces',
  'announcements.stopped': 'Les annonces sont arrêtées',
  'announcements.title': 'Annonces',
  'announcements.on': 'Nous envoyons les annonces du club à {email}.',
  'announcements.off': 'Nous ne vous envoyons pas les annonces du club.',
  'announcements.turnOn': 'Activer les annonces',
  'announcements.turnOff': 'Désactiver les annonces',
  'announcements.areOn': 'Les annonces sont activées.',
  'announcements.areOff': 'Les annonces sont désactivées.',
  'signIn.mailHeldUp':
    'Nos e-mails sont retardés en ce moment : le lien peut arriver en retard, voire pas du tout. Veuillez réessayer plus tard ou contacter le club.',

  // Apps and cards
  'apps.signIn': 'Se connecter à {app}',
  'apps.refused': 'Vous ne pouvez pas utiliser {app} pour le moment',
  'apps.signedInAs': 'Votre session est ouverte avec {email}.',
  'apps.lapsed': 'Votre adhésion a pris fin, et {app} est réservé aux membres.',
  'apps.inGrace': 'Votre adhésion est à renouveler et ne comprend pas {app} actuellement.',
  'apps.notInGroup': 'Votre adhésion ne comprend pas {app}. En cas d’erreur, contactez le club.',
  'apps.noMember': 'Vous n’avez pas d’adhésion en cours, et {app} est réservé aux membres.',
  'apps.bySeat':
    'Elle dépend de l’adhésion d’une autre personne. Adressez-vous à elle, ou choisissez votre propre formule.',
  'apps.otherEmail': 'Se connecter avec une autre adresse e-mail',
  'apps.seePlans': 'Voir les formules',
  'apps.tryAgain': 'Réessayer',
  'apps.failed': 'Cela n’a pas fonctionné',
  'apps.failedText':
    'Revenez à l’application et réessayez. Si cela se reproduit, transmettez ceci au club :',
  'apps.signOutText': 'Cela ferme la session de votre compte du club dans ce navigateur.',
  'apps.signOut': 'Oui, me déconnecter',
  'refusal.sign_in_expired':
    'Cette connexion a pris trop de temps. Revenez à l’application et recommencez.',
  'refusal.app_deleted': 'Cette application n’utilise plus la connexion du club.',
  'refusal.wrong_code':
    'Ce code est faux ou n’est plus valable. Rouvrez le lien pour en obtenir un autre.',
  'refusal.card_not_found': 'Cette carte n’est pas valable. Elle a peut-être été remplacée.',
  'handOver.elsewhere': 'Avez-vous commencé ailleurs ?',
  'handOver.offer':
    'Ce lien a été demandé dans un autre navigateur. Pour y continuer, obtenez un code et saisissez-le.',
  'handOver.show': 'Afficher un code',
  'handOver.otherDevice': 'Vous lisez vos e-mails sur un autre appareil ?',
  'handOver.code': 'Code',
  'handOver.hint': 'Ouvrez-y le lien et choisissez « Afficher un code ».',
  'handOver.type':
    'Saisissez-le là où vous avez demandé le lien. Ne le donnez à personne : il ouvre votre compte.',
  'card.title':
    '{count, plural, =0 {Carte de membre} one {Carte de membre} other {Cartes de membre}}',
  'card.lead':
    'Montrez-la sur votre téléphone ou imprimez cette page. Un scan n’affiche que le nom, et si la personne est membre.',
  'card.none': 'La carte accompagne une adhésion en cours.',
  'card.paidUntil': 'Payé jusqu’au',
  'card.qr': 'Code QR pour vérifier cette carte',
  'card.lost': 'Perdue ?',
  'card.replace': 'Remplacer cette carte',
  'card.replaced': 'Voici la nouvelle carte. Les copies de l’ancienne ne sont plus valables.',
  'card.isMember': 'Adhésion en cours',
  'card.notMember': 'Pas d’adhésion en cours',
  'card.noName': 'Aucun nom enregistré',
};

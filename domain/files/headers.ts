// The headers that say what a column means: English, then German, French, Spanish and Dutch.
const any = (names: string): string[] => names.split(/\s*\|\s*/);

/** Where a file has two headers of one meaning, the earlier wins. */
export const HEADERS = {
  email: any(`Email | Email address | User email | Primary email | Member email | Contact email
    | Mail | Customer email | Billing email | Email 1 | Home email | E-Mail-Adresse | Mailadresse
    | Courriel | Adresse e-mail | Adresse mail | Adresse courriel | Adresse électronique | Mél
    | Correo electrónico | Correo | Correo-e | Dirección de correo | E-mailadres | Mailadres`),
  name: any(`Name | Full name | Member name | Display name | Customer name | Contact name
    | Vollständiger Name | Vor- und Nachname | Nom complet | Nom et prénom | Nom prénom | Prénom nom
    | Nom | Nombre completo | Nombre y apellidos | Nombre | Volledige naam | Naam`),
  firstName: any(`First name | Given name | Forename | First names | Given names | Forenames | First
    | Christian name | Christian names | Given | Member first name | Billing first name | FNAME | Vorname | Vornamen | Prénom
    | Prénoms | Nombre de pila | Nombres | Voornaam | Roepnaam | Voornamen | Voorletters | Initials`),
  lastName: any(`Last name | Surname | Family name | Last | Member last name | Billing last name
    | LNAME | Nachname | Familienname | Zuname | Nom de famille | Apellidos | Apellido
    | Primer apellido | Apellido 1 | Apellido paterno | Achternaam | Familienaam`),
  plan: any(`Plan | Membership type | Membership level | Membership plan | Product name | Membership
    | Tiers | Tier | Level | Type | Membership category | Member type | Beitragsart | Mitgliedsart
    | Mitgliedschaft | Beitragsgruppe | Beitragsklasse | Tarif | Formule | Type d'adhésion
    | Type de cotisation | Adhésion | Tipo de socio | Tipo de cuota | Tipo de membresía | Membresía
    | Modalidad | Tipo | Lidmaatschap | Soort lidmaatschap | Type lidmaatschap | Soort lid
    | Lidsoort | Abonnement`),
  chapter: any('Chapter | Membership chapter | Chapters'),
  start: any(`First day | Membership start date | Start date | Starts | Start | Valid from | Beginn
    | Gültig ab | Début | Date de début | Inicio | Fecha de inicio | Begindatum | Startdatum
    | Ingangsdatum`),
  joined: any(`Joined | Member since | Join date | Date joined | Joined on | Joining date
    | Date of joining | Year joined | Eintritt | Eintrittsdatum | Mitglied seit | Beitritt
    | Beitrittsdatum | Date d'adhésion | Membre depuis | Adhérent depuis | Date d'inscription
    | Date d'entrée | Fecha de alta | Fecha alta | Alta | Socio desde | Miembro desde
    | Fecha de ingreso | Lid sinds | Lid vanaf | Inschrijfdatum`),
  end: any(`Last day | Membership expiration date | Membership expires | Membership end date | Expires
    | Expires at | Expires on | Expiry date | Expiry | Expiration date | Expiration | Paid until
    | Paid through | Valid until | End date | Ends | Ended | End | Membership expiration
    | Membership expiry | Paid to | Paid up to | Paid thru | Valid to | Bezahlt bis | Gültig bis
    | Beitrag bezahlt bis | Mitglied bis | Ablaufdatum | Ablauf | Enddatum | Ende | Fin | Date de fin
    | Fin d'adhésion | Date de fin d'adhésion | Date d'expiration | Expire le | Échéance
    | Date d'échéance | Valable jusqu'au | Payé jusqu'au | Vencimiento | Fecha de vencimiento | Vence
    | Caducidad | Fecha de caducidad | Fecha de fin | Fecha fin | Válido hasta | Pagado hasta
    | Einddatum | Vervaldatum | Geldig tot | Geldig t/m | Betaald tot | Betaald t/m | Verloopt
    | Verloopt op | Einde`),
  renewalDue: any('Renewal due | Renewal date'),
  nextPayment: any('Next payment date | Next payment | Next charge date | Next billing date'),
  status: any(`Membership status | Status | Member status | Subscription status | Mitgliedsstatus
    | Statut | État | Estado | Situación`),
  notes:
    any(`Notes | Note | Comments | Comment | Remarks | Additional information | Bemerkung | Bemerkungen | Notiz | Notizen
    | Anmerkungen | Remarques | Remarque | Commentaire | Commentaires | Observations | Notas
    | Observaciones | Comentarios | Opmerkingen | Opmerking | Notities`),
  quantity: ['Quantity'],
  id: ['Membership ID'],
  parent: any('Parent | Parent email | Primary member ID | Seat of'),
  bundle: ['Member bundle ID or email'],
  role: ['Member role'],
  stripeCustomer: any('Stripe customer ID | Stripe customer | Stripe connected customer ID'),
  number: any(`Member number | Member no | Membership number | Membership no | Member ID | Mem no
    | Member num | Member nr | Mitgliedsnummer | Mitgliedsnr | Mitgl.-Nr. | Mitglieds-ID
    | Mitgliedernummer | Numéro d'adhérent | Numéro adhérent | N° d'adhérent | N° adhérent
    | Numéro de membre | N° de membre | N° membre | Número de socio | Nº de socio | Nº socio
    | Núm. socio | Número socio | Lidnummer | Lidnr | Lidmaatschapsnummer | Relatienummer`),
  paid: any(`Date paid | Paid on | Payment date | Paid date | Last paid | Last payment date
    | Last payment | Date of payment | Last renewed | Renewed on | Date renewed | Bezahlt am
    | Zahlungsdatum | Payé le | Date de paiement | Date de règlement | Fecha de pago | Pagado el
    | Betaald op | Betaaldatum | Datum betaald`),
  recurring: any(`Recurring | Billing period | Cycle period | Charge frequency | Billing interval
    | Billing cycle | Billing frequency | Payment frequency | Auto-renew | Auto-renewal | Frequency
    | Zahlweise | Zahlungsrhythmus | Zahlungsintervall | Périodicité | Periodicidad | Betaalfrequentie`),
  subscription: any(
    'Subscription transaction ID | Subscription ID | Sub ID | Stripe subscription ID',
  ),
  contact: any(`Guardian email | Parent/guardian email | Parent's email | Parents' email
    | Household email | E-Mail Eltern | Eltern E-Mail | Email du parent | Email parent
    | Correo del tutor | E-mail ouder | E-mail ouders`),
  optedOut: any(`Unsubscribed | Opted out | Opt out | Email opt out | Is opt out | No bulk emails
    | Email disabled | Unsub time | Abgemeldet | Désabonné | Désinscrit | Afgemeld`),
  doNotEmail: any('Do not email | Do not contact | No emails | Keine E-Mails | Ne pas contacter'),
  subscribed: any(`Subscribed to emails | Email opt in | Opt in | Opted in | Email consent
    | Accepts marketing | Accepts email marketing | OK to email | Receive emails | Subscribed`),
  bounced: any('Bounced | Email bounced | Email delivery disabled | Clean time'),
  archived: any(`Date left | Left on | Leaving date | Date resigned | Deleted at | Austrittsdatum
    | Austritt | Date de départ | Date de sortie | Date de radiation | Fecha de baja | Fecha baja
    | Uitschrijfdatum | Archived | Deleted | Is deleted | Left | Resigned | Former member
    | Ausgetreten | Archiviert | Archivé | Baja | Opgezegd | Gearchiveerd`),
  deceased: any(
    `Deceased | Is deceased | Date of death | Verstorben | Décédé | Fallecido | Overleden`,
  ),
  enabled: any(
    'Membership enabled | Has access | Active | Is active | Aktiv | Actif | Activo | Actief',
  ),

  // A field of the club's own that has one of these names takes the column instead.
  organisation: any(
    'Organization | Organisation | Organization name | Company name | Company | Firma | Empresa',
  ),
  middleName: any('Middle name | Middle names | Middle initial | Segundo nombre'),
  namePrefix: any('Tussenvoegsel | Tussenvoegsels | Voorvoegsel | Namenszusatz'),
  nameSuffix: any('Segundo apellido | Apellido 2 | Apellido materno | Name suffix | Suffix'),
  phone: any(`Phone | Phone number | Telephone | Telephone number | Tel | Tel no | Phone no
    | Home phone | Billing phone | Landline | Phone number landline | Telefon | Telefonnummer | Numéro de téléphone | Teléfono
    | Telefoon | Telefoonnummer`),
  mobile:
    any(`Mobile | Mobile phone | Mobile number | Mobile no | Cell | Cell phone | Phone number mobile | Handy | Mobil
    | Portable | Móvil | Celular | Mobiel`),
  address: any(`Address | Street address | Address 1 | Address line 1 | Street | Postal address
    | Home address | Mailing address | Billing address 1 | Adresse | Anschrift | Straße | Strasse
    | Rue | Adresse postale | Dirección | Domicilio | Calle | Adres | Straat`),
  houseNumber: any('House number | Hausnummer | Hausnr | Huisnummer | Huisnr'),
  address2: any(`Address 2 | Address line 2 | Billing address 2 | Supplemental address 1
    | Adresszusatz | Complément d'adresse`),
  city: any(`City | Town | Town/city | Suburb | Billing city | Ort | Wohnort | Stadt | Ville
    | Commune | Ciudad | Localidad | Población | Woonplaats | Plaats`),
  region: any('County | State | Province | State/province | Billing state | Provincia'),
  postcode: any(`Postcode | Postal code | Zip | Zip code | Billing postcode | PLZ | Postleitzahl
    | Code postal | CP | Código postal`),
  country: any('Country | Billing country | Land | Pays | País'),
  birthDate: any(`Date of birth | Birth date | DOB | Birthday | Born | Geburtsdatum | Geburtstag
    | Geb.-Datum | Date de naissance | Né(e) le | Fecha de nacimiento | Fecha nacimiento
    | Nacimiento | Geboortedatum`),
  memberNotes: ['Member notes'],

  // The rest have these meanings only in the layouts that name them.
  product: [],
  stopsRenewing: [],
  complimentary: [],
  memberId: [],
  contactId: [],
  kind: [],
  mailStop: [],
  announcements: [],
  paymentReference: [],
  left: [],
  leftAt: [],
  termId: [],
  source: [],
  paidAt: [],
  startsAt: [],
  endsAt: [],
  cutoffAt: [],
  cancellation: [],
  cancelledAt: [],
  autoRenews: [],
  trial: [],
  nextPlan: [],
  seats: [],
} satisfies Record<string, string[]>;

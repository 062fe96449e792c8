// Generated from openapi.json by `npm run contract`. Do not edit.

export const REQUESTS = {
  TimestampRule: {
    parameter: {"help":"A hashed parameter, which sign fills with the Unix time in seconds","required":true,"example":"ts"},
    maxAgeSeconds: {"help":"The greatest age that verify accepts","type":"duration","required":true},
  },
  EndpointChange: {
    includeInHash: {"help":"The parameters whose values are hashed, in order. There may be none","type":"list","required":true},
    defaults: {"help":"Values for parameters that a request leaves out","type":"pairs"},
    separator: {"help":"Joins the values of a repeated parameter","default":"||"},
    transformed: {"help":"OpenEndpoints hashes the values after a transformation, which the caller must supply","type":"switch","default":false},
    timestamp: {"help":"Makes hashes expire","nullable":true},
  },
  VerifyApplication: {
    token: {"help":"The token. A missing one, or one over 8 KiB, is malformed"},
    url: {"help":"A whole URL, or its path and query, in place of the token and the fields that it carries"},
    endpoint: {"help":"The endpoint's name"},
    parameters: {"help":"The request's parameters, by name. One may have several values","type":"pairs"},
    environment: {"help":"The OpenEndpoints environment","choices":["live","preview"],"default":"live"},
  },
  Force: {
    force: {"help":"Go ahead even if a key was used in the last 24 hours","type":"switch","default":false},
  },
  Promotion: {
    graceSeconds: {"help":"How long the old primary goes on verifying. Null means until it is disabled, as does leaving it out, unless the owner's policy sets a grace","type":"duration","nullable":true},
  },
  Reveal: {
    secretEncoding: {"help":"How secret is written, in the request or in the response. utf8 unless given","choices":["utf8","hex","base64"]},
  },
  NewKey: {
    secretEncoding: {"help":"How secret is written, in the request or in the response. utf8 unless given","choices":["utf8","hex","base64"]},
    secret: {"help":"A secret to import, kept exactly and never echoed. Without it, Keyloft generates one"},
  },
  Rotation: {
    secretEncoding: {"help":"How secret is written, in the request or in the response. utf8 unless given","choices":["utf8","hex","base64"]},
    secret: {"help":"A secret to import, kept exactly and never echoed. Without it, Keyloft generates one"},
    graceSeconds: {"help":"How long the old primary goes on verifying. Null means until it is disabled, as does leaving it out, unless the owner's policy sets a grace","type":"duration","nullable":true},
    disableOthers: {"help":"Disable every other key at once, in use or not, and mark it as leaked. The answer to a leak","type":"switch","default":false},
    expectedPrimary: {"help":"Rotate only if this is still the primary, so that a retry cannot rotate twice","type":"integer"},
  },
  PolicyChange: {
    stageEverySeconds: {"help":"Stage a key this long after the newest one was made","type":"duration","nullable":true},
    promoteAfterSeconds: {"help":"Promote a staged key after this long. The other side must have its secret by then","type":"duration","nullable":true},
    graceSeconds: {"help":"Disable the old primary this long after a promotion, in use or not","type":"duration","nullable":true},
    retireAfterIdleSeconds: {"help":"Disable a retiring key that has not been used for this long","type":"duration","nullable":true},
    destroyAfterSeconds: {"help":"Destroy a key that has been disabled for this long","type":"duration","nullable":true},
  },
  SignApplication: {
    endpoint: {"help":"The endpoint's name","required":true},
    parameters: {"help":"The request's parameters, by name. One may have several values","type":"pairs"},
    environment: {"help":"The OpenEndpoints environment","choices":["live","preview"],"default":"live"},
  },
  ApplicationChange: {
    baseUrl: {"help":"Where OpenEndpoints runs, without the application's name. Links need it","nullable":true},
  },
  ApplicationRegistration: {
    name: {"help":"The name in URLs and grants. It cannot be changed","required":true,"example":"forms"},
    baseUrl: {"help":"Where OpenEndpoints runs, without the application's name. Links need it","nullable":true},
    secret: {"help":"A secret to import, kept exactly and never echoed. Without it, Keyloft generates one"},
    secretEncoding: {"help":"How secret is written, in the request or in the response. utf8 unless given","choices":["utf8","hex","base64"]},
  },
  Grant: {
    actions: {"help":"What the caller may do","type":"list","required":true},
    on: {"help":"Where: everywhere, on a kind, or on one owner","required":true,"example":"portals/shop"},
  },
  CallerRotation: {
    graceSeconds: {"help":"How long the old API key goes on working","type":"duration","default":0},
  },
  CallerChange: {
    grants: {"help":"What is not granted here is denied","type":"list"},
    expiresAt: {"help":"When the API key stops working","type":"deadline","nullable":true},
    ratePerSecond: {"help":"The most requests a second on each node. A batch counts its items","type":"integer","nullable":true},
  },
  CallerRegistration: {
    name: {"help":"Appears in usage figures and the audit log","required":true,"example":"storefront"},
    grants: {"help":"What is not granted here is denied","type":"list","required":true},
    expiresAt: {"help":"When the API key stops working","type":"deadline","nullable":true},
    ratePerSecond: {"help":"The most requests a second on each node. A batch counts its items","type":"integer","nullable":true},
  },
  VerifyComponent: {
    token: {"help":"The token. A missing one, or one over 8 KiB, is malformed"},
    url: {"help":"A whole URL, or its path and query, in place of the token and the fields that it carries"},
    endpoint: {"help":"Where the token arrived. settings needs an edit token. With a URL it is required","choices":["render","settings"],"default":"render"},
    siteDomain: {"help":"If given, the token must be for this domain"},
  },
  Provision: {
    entitlements: {"help":"The features that the site's owner bought. An existing instance keeps its own unless given","type":"list"},
    instanceId: {"help":"An existing ID to keep. Generated unless given"},
  },
  Reissue: {
    token: {"help":"The token. A missing one, or one over 8 KiB, is malformed"},
  },
  SignComponent: {
    siteDomain: {"help":"The site to sign for, which must have an instance","required":true},
    mode: {"help":"Only edit opens the settings, and it needs the action sign-edit","choices":["runtime","edit","preview"],"default":"runtime"},
  },
  ComponentChange: {
    renderUrl: {"help":"Where the platform loads the component"},
    settingsUrl: {"help":"Where it loads the settings while a page is edited"},
    signedOver: {"help":"What the HMAC covers","choices":["json","base64"]},
    maxAgeSeconds: {"help":"The greatest age of any token. Pages keep tokens for years","type":"duration","nullable":true},
    editMaxAgeSeconds: {"help":"The greatest age of an edit token","type":"duration","nullable":true},
  },
  ComponentRegistration: {
    name: {"help":"The name in URLs and grants. It cannot be changed","required":true,"example":"weather"},
    siteDomain: {"help":"The site's domain, in any letter case","required":true,"example":"shop.example.com"},
    renderUrl: {"help":"Where the platform loads the component","required":true,"example":"https://widgets.example.com/render"},
    settingsUrl: {"help":"Where it loads the settings while a page is edited","required":true,"example":"https://widgets.example.com/settings"},
    signedOver: {"help":"What the HMAC covers","choices":["json","base64"],"default":"json"},
    maxAgeSeconds: {"help":"The greatest age of any token. Pages keep tokens for years","type":"duration","nullable":true},
    editMaxAgeSeconds: {"help":"The greatest age of an edit token","type":"duration","default":43200,"nullable":true},
    instanceId: {"help":"An existing ID to keep. Generated unless given"},
    secret: {"help":"A secret to import, kept exactly and never echoed. Without it, Keyloft generates one"},
    secretEncoding: {"help":"How secret is written, in the request or in the response. utf8 unless given","choices":["utf8","hex","base64"]},
  },
  VerifyPortal: {
    token: {"help":"The token. A missing one, or one over 8 KiB, is malformed"},
    url: {"help":"A whole URL, or its path and query, in place of the token and the fields that it carries"},
    user: {"help":"Who is logged in. Required to sign for a private portal"},
    roles: {"help":"A list, which may be comma-separated. The order counts","type":"list"},
    filterLang: {"help":"Two-letter codes, joined with |. The portal must have filters on"},
    filterCountry: {"help":"Likewise, for countries"},
    uri: {"help":"Ties the token to one service, such as /service/json/portal/news"},
    expires: {"help":"The UTC day number: the days since 1970-01-01, in five digits. It is not a duration. Unless given, sign takes today and verify tries each day within the tolerance","type":"integer"},
  },
  SignPortal: {
    user: {"help":"Who is logged in. Required to sign for a private portal"},
    roles: {"help":"A list, which may be comma-separated. The order counts","type":"list"},
    filterLang: {"help":"Two-letter codes, joined with |. The portal must have filters on"},
    filterCountry: {"help":"Likewise, for countries"},
    uri: {"help":"Ties the token to one service, such as /service/json/portal/news"},
    expires: {"help":"The UTC day number: the days since 1970-01-01, in five digits. It is not a duration. Unless given, sign takes today and verify tries each day within the tolerance","type":"integer"},
    path: {"help":"Where in the portal the link leads, such as /catalog/42. It is not signed"},
  },
  PortalChange: {
    portalId: {"help":"The portal's ID at OXOMI"},
    toleranceDays: {"help":"How many days before and after today a token may be for","type":"integer"},
    baseUrl: {"help":"Where links point"},
    filters: {"help":"Allow the language and country filters","type":"switch"},
    strictRoles: {"help":"Refuse roles that could be read as other fields","type":"switch"},
    strictUsers: {"help":"Refuse users that hold a day number, or whose last digits run into one. Turn it on where people choose their own names","type":"switch"},
  },
  PortalRegistration: {
    name: {"help":"The name in URLs and grants. It cannot be changed","required":true,"example":"shop"},
    portalId: {"help":"The portal's ID at OXOMI","required":true,"example":"12345"},
    toleranceDays: {"help":"How many days before and after today a token may be for","type":"integer","default":1},
    baseUrl: {"help":"Where links point","default":"https://oxomi.com"},
    filters: {"help":"Allow the language and country filters","type":"switch","default":false},
    strictRoles: {"help":"Refuse roles that could be read as other fields","type":"switch","default":true},
    strictUsers: {"help":"Refuse users that hold a day number, or whose last digits run into one. Turn it on where people choose their own names","type":"switch","default":false},
    public: {"help":"A public portal has no secret and no users. It cannot be changed","type":"switch","default":false},
    secret: {"help":"A secret to import, kept exactly and never echoed. Without it, Keyloft generates one"},
    secretEncoding: {"help":"How secret is written, in the request or in the response. utf8 unless given","choices":["utf8","hex","base64"]},
  },
} as const;

export const REFUSALS = {
  "malformed": "The token is missing, repeated or not of this format, or a field beside it cannot be read.",
  "bad_signature": "The token matches no key.",
  "key_disabled": "The token matches a disabled key.",
  "expired": "The token is too old.",
  "not_yet_valid": "The token is from the future. Check the issuer's clock.",
  "permission_required": "The token does not give that permission: settings need an edit token, and a public portal has no users.",
  "site_mismatch": "The token or URL is for another domain, portal, application or environment.",
  "revoked": "The token's instance is revoked.",
  "unknown_instance": "Keyloft knows no such instance for that domain.",
  "ambiguous_fields": "The fields could be read in another way. Signing them says which.",
  "unknown_endpoint": "The application has no such endpoint.",
  "missing_parameter": "A hashed parameter has no value and no default."
};

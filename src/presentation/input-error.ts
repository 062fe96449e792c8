/** A mistake in what a person typed, found before anything was sent. */
export class InputError extends Error {}

/** An SDK's type as JSON carries it: its enums are plain strings, so none of its code is loaded. */
export type OnWire<T> = T extends string
  ? `${T}`
  : T extends object
    ? { [Key in keyof T]: OnWire<T[Key]> }
    : T;

type KeyOfAny<T> = T extends unknown ? keyof T : never;
type FieldOfAny<T, Key> = T extends unknown ? NonNullable<T[Key & keyof T]> : never;

/** The paths in `Ours` that `Theirs` lacks, or holds with another type. */
export type Mismatches<Ours, Theirs, Path extends string = ''> = unknown extends Ours | Theirs
  ? never
  : Ours extends readonly (infer Item)[]
    ? Mismatches<Item, Theirs extends readonly (infer TheirItem)[] ? TheirItem : never, Path>
    : Ours extends object
      ? string extends keyof Ours
        ? never
        : {
            [Key in keyof Ours & string]: Key extends KeyOfAny<Theirs>
              ? Mismatches<NonNullable<Ours[Key]>, FieldOfAny<Theirs, Key>, `${Path}.${Key}`>
              : `${Path}.${Key}`;
          }[keyof Ours & string]
      : [Extract<Ours, Theirs> | Extract<Theirs, Ours>] extends [never]
        ? Path
        : never;

/** Fails to compile, and names the paths, unless there are none. */
export type None<Paths extends never> = Paths;

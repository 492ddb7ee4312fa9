/** An option of one command. It is a switch unless it has a `value`. */
export interface Flag {
  help: string
  /** What the help calls its value, as in `--env NAME`. */
  value?: string
  /** The only values that it takes. */
  choices?: readonly string[]
  short?: string
}

/** What a command was asked to do. */
export interface Call {
  /** The arguments in order, without `[DIR]`. */
  args: string[]
  /** The app's folder, as an absolute path: `[DIR]`, or else the working directory. */
  root: string
  /** The switches that were given. */
  switches: ReadonlySet<string>
  /** The flags that were given with a value. */
  values: Partial<Record<string, string>>
}

export interface Command {
  /** One word, or two for a sub-command such as `people add`. */
  name: string
  /** `NAME` is needed, `[NAME]` is optional, and `NAME...` takes the rest. A last `[DIR]` is the app's folder. */
  args: string[]
  /** One line for the list of commands. */
  help: string
  /** What the command's own help adds. */
  details?: string
  flags?: Record<string, Flag>
  /** Set if it needs no more than Node 20. Others are run again on the app's own Node if this one is too old. */
  anyNode?: true
  /** Imports the command only now, since most load `node:sqlite`. A number is the exit code. */
  run: (call: Call) => Promise<number | void>
}

/** What the running test has reached so far: a message for each rule that it triggered, and the commands that worked. */
export const reach = { rules: {} as Record<string, string>, commands: new Set<string>() };

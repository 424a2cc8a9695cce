// Which sources this binary was made from. scripts/native/build.ts defines the text, and looks for it.
__attribute__((used, retain)) static const char DIGEST[] = "glassbox.sources " SOURCE_DIGEST;

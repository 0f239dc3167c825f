// Parses an AsyncAPI document with the schemas that it refers to, and prints its channels.
import asyncapi from "@asyncapi/parser";

const { document, diagnostics } = await asyncapi.fromFile(new asyncapi.Parser(), process.argv[2]).parse();
const errors = diagnostics.filter((diagnostic) => diagnostic.severity === 0);
if (!document || errors.length > 0) {
  console.error(JSON.stringify(errors, null, 2));
  process.exit(1);
}
console.log(document.channels().all().map((channel) => channel.address()).join(" "));

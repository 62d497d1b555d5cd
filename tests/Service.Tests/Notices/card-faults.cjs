// Prints what Microsoft's Adaptive Cards library finds wrong with the card in the first argument.
const { AdaptiveCard, SerializationContext, Versions } = require('adaptivecards/dist/adaptivecards.js');

const context = new SerializationContext(Versions.v1_4);
const card = new AdaptiveCard();
card.parse(JSON.parse(process.argv[2]), context);

const parsing = Array.from({ length: context.eventCount }, (_, index) => context.getEventAt(index));
for (const fault of [...parsing, ...card.validateProperties().validationEvents]) {
  console.log(fault.message);
}

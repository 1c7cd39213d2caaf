// MSW depends on packages that are ES modules only. FarFetch itself is not transformed.
module.exports = {
  transform: { '\\.m?js$': 'babel-jest' },
  transformIgnorePatterns: ['/node_modules/(?!rettime/|until-async/|@open-draft/)'],
};

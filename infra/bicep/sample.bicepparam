// For 'az deployment sub create'. azd reads main.parameters.json.
using 'main.bicep'

param environmentName = 'idks'
param location = 'westeurope'
param alertEmail = 'on-call@example.com'

// To use 'idks send', put your own id here: az ad signed-in-user show --query id --output tsv
param senderPrincipalId = ''

param settings = {
  IdkS__Detector__Sensitivity: 'normal'
  IdkS__RetentionDays: '90'
}

targetScope = 'subscription'

metadata description = 'IDK-S anomaly detection: an Event Hub, a Function app, its storage, monitoring and alerts.'

@description('Names the resource group, rg-NAME, and makes the names of its resources unique.')
@minLength(1)
@maxLength(64)
param environmentName string

@description('A region that has the Flex Consumption plan: az functionapp list-flexconsumption-locations')
param location string

@description('The address that alerts are e-mailed to.')
param alertEmail string

@description('A URL that alerts are posted to, in the common alert schema.')
@secure()
param alertWebhook string = ''

@description('The https address that the app posts incidents to.')
@secure()
param webhookUrl string = ''

@description('Signs each post: whsec_ and then 24 to 64 random bytes in Base64.')
@secure()
param webhookSecret string = ''

@description('What the webhook\'s receiver expects. Teams and Slack are known by their address.')
@allowed(['', 'json', 'teams', 'slack'])
param webhookFormat string = ''

@description('An incident alerts when its severity passes this many hundredths.')
@minValue(0)
@maxValue(99)
param alertSeverityPercent int = 40

@description('Ingestion alerts when an event waits longer than this.')
@minValue(2)
param alertLagMinutes int = 10

@description('The most instances that can ingest at once. It cannot be changed later.')
@minValue(1)
@maxValue(32)
param partitions int = 4

@description('Each unit takes in 1,000 events or 1 MB a second.')
@minValue(1)
@maxValue(40)
param throughputUnits int = 1

@description('The resource id of an event hub to read, in place of a new one: /subscriptions/…/namespaces/NAME/eventhubs/NAME')
param existingHubId string = ''

@description('Adds an IoT Hub of this tier, which routes its devices\' messages into the event hub.')
@allowed(['none', 'F1', 'B1', 'B2', 'B3', 'S1', 'S2', 'S3'])
param iotHubSku string = 'none'

@description('The object id of a user, group or application that may send events, as \'idks send\' does.')
param senderPrincipalId string = ''

@description('More app settings, such as { IdkS__Detector__Sensitivity: \'high\' }. Each deployment replaces all of the app\'s settings.')
param settings object = {}

var token = uniqueString(subscription().id, environmentName, location)
var name = 'idks-${token}'
var tags = { 'azd-env-name': environmentName }
var hasIotHub = iotHubSku != 'none'
var postsNotices = !empty(webhookUrl) || !empty(filter(objectKeys(settings), key => startsWith(key, 'IdkS__Webhook')))
var webhookSettings = {
  IdkS__Webhook__Format: webhookFormat
  IdkS__Webhook__MinSeverity: '0.${padLeft(alertSeverityPercent, 2, '0')}'
}

resource group 'Microsoft.Resources/resourceGroups@2024-03-01' = {
  name: 'rg-${environmentName}'
  location: location
  tags: tags
}

module identity 'modules/identity.bicep' = {
  scope: group
  params: { name: name, location: location, tags: tags }
}

module storage 'modules/storage.bicep' = {
  scope: group
  params: { name: 'idks${token}', location: location, tags: tags, principalId: identity.outputs.principalId }
}

module monitoring 'modules/monitoring.bicep' = {
  scope: group
  params: { name: name, location: location, tags: tags, principalId: identity.outputs.principalId }
}

// Scopes must be known before the deployment starts, so the new hub's id is spelt out and not taken from its module.
var newHubName = 'telemetry'
var newHubId = '${group.id}/providers/Microsoft.EventHub/namespaces/${name}/eventhubs/${newHubName}'
var hubId = split(empty(existingHubId) ? newHubId : existingHubId, '/')

module newHub 'modules/event-hub.bicep' = if (empty(existingHubId)) {
  scope: group
  params: {
    name: name
    location: location
    tags: tags
    hubName: newHubName
    partitions: partitions
    throughputUnits: throughputUnits
  }
}

module hub 'modules/event-hub-access.bicep' = {
  scope: resourceGroup(hubId[2], hubId[4])
  params: {
    namespaceName: hubId[8]
    hubName: hubId[10]
    // Deployments that share a hub must not share a consumer group, or they would take partitions from each other.
    consumerGroupName: name
    principalId: identity.outputs.principalId
    identitySends: hasIotHub
    senderPrincipalId: senderPrincipalId
    workspaceId: monitoring.outputs.workspaceId
  }
  dependsOn: [newHub]
}

module app 'modules/function-app.bicep' = {
  scope: group
  params: {
    name: name
    location: location
    tags: tags
    identityId: identity.outputs.id
    clientId: identity.outputs.clientId
    blobEndpoint: storage.outputs.blobEndpoint
    tableEndpoint: storage.outputs.tableEndpoint
    packageContainer: storage.outputs.packageContainer
    hubHost: hub.outputs.host
    hubName: hub.outputs.name
    consumerGroup: hub.outputs.consumerGroup
    insightsName: monitoring.outputs.insightsName
    webhookUrl: webhookUrl
    webhookSecret: webhookSecret
    postsNotices: postsNotices
    settings: { IdkS__StalledAfterMinutes: string(alertLagMinutes), ...(postsNotices ? webhookSettings : {}), ...settings }
  }
}

module iotHub 'modules/iot-hub.bicep' = if (hasIotHub) {
  scope: group
  params: {
    name: name
    location: location
    tags: tags
    sku: iotHubSku
    identityId: identity.outputs.id
    hubHost: hub.outputs.host
    hubName: hub.outputs.name
  }
  // IoT Hub tries its route when it is created, so it goes last, to give the sender role time to take effect.
  dependsOn: [app]
}

module alerts 'modules/alerts.bicep' = {
  scope: group
  params: {
    name: name
    location: location
    tags: tags
    workspaceId: monitoring.outputs.workspaceId
    email: alertEmail
    webhook: alertWebhook
    severityPercent: alertSeverityPercent
    lagMinutes: alertLagMinutes
    postsNotices: postsNotices
  }
}

output AZURE_RESOURCE_GROUP string = group.name
output FUNCTION_APP string = app.outputs.name
output DASHBOARD_URL string = 'https://${app.outputs.host}/api/dashboard'
output STORAGE_ACCOUNT string = storage.outputs.name
output EVENT_HUB string = '${hub.outputs.host}/${hub.outputs.name}'
output CONSUMER_GROUP string = hub.outputs.consumerGroup
output IOT_HUB string = hasIotHub ? name : ''

// What the deployment adds to a hub, whether that is new or the user's own.
param namespaceName string
param hubName string
param consumerGroupName string
param principalId string
param workspaceId string

@description('Whether the identity may send too, as an IoT Hub route does.')
param identitySends bool

param senderPrincipalId string

var dataReceiver = subscriptionResourceId(
  'Microsoft.Authorization/roleDefinitions',
  'a638d3c7-ab3a-418d-83e6-5f17a39d4fde'
)
var dataSender = subscriptionResourceId(
  'Microsoft.Authorization/roleDefinitions',
  '2b629674-e913-4c01-ae53-ef4638d8f975'
)

resource namespace 'Microsoft.EventHub/namespaces@2024-01-01' existing = {
  name: namespaceName

  resource hub 'eventhubs' existing = {
    name: hubName

    resource consumerGroup 'consumergroups' = {
      name: consumerGroupName
    }
  }
}

resource receiver 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  name: guid(namespace::hub.id, principalId, dataReceiver)
  scope: namespace::hub
  properties: { principalId: principalId, principalType: 'ServicePrincipal', roleDefinitionId: dataReceiver }
}

resource routeSender 'Microsoft.Authorization/roleAssignments@2022-04-01' = if (identitySends) {
  name: guid(namespace::hub.id, principalId, dataSender)
  scope: namespace::hub
  properties: { principalId: principalId, principalType: 'ServicePrincipal', roleDefinitionId: dataSender }
}

resource sender 'Microsoft.Authorization/roleAssignments@2022-04-01' = if (!empty(senderPrincipalId)) {
  name: guid(namespace::hub.id, senderPrincipalId, dataSender)
  scope: namespace::hub
  properties: { principalId: senderPrincipalId, roleDefinitionId: dataSender }
}

// An app that is down reports nothing, so the alert for that needs the hub's own count of incoming events.
resource hubMetrics 'Microsoft.Insights/diagnosticSettings@2021-05-01-preview' = {
  name: consumerGroupName
  scope: namespace
  properties: {
    workspaceId: workspaceId
    metrics: [{ category: 'AllMetrics', enabled: true }]
  }
}

// The endpoint is https://HOST:443/.
output host string = split(namespace.properties.serviceBusEndpoint, ['/', ':'])[3]
output name string = hubName
output consumerGroup string = namespace::hub::consumerGroup.name

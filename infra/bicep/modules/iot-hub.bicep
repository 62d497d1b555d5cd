param name string
param location string
param tags object
param sku string
param identityId string
param hubHost string
param hubName string

var endpointName = 'idks'

resource iotHub 'Microsoft.Devices/IotHubs@2023-06-30' = {
  name: name
  location: location
  tags: tags
  sku: { name: sku, capacity: 1 }
  identity: {
    type: 'UserAssigned'
    userAssignedIdentities: { '${identityId}': {} }
  }
  properties: {
    minTlsVersion: '1.2'
    // Turns off the hub-wide keys. Each device still signs in with its own key or certificate.
    disableLocalAuth: true
    routing: {
      endpoints: {
        eventHubs: [
          {
            name: endpointName
            authenticationType: 'identityBased'
            identity: { userAssignedIdentity: identityId }
            endpointUri: 'sb://${hubHost}'
            entityPath: hubName
          }
        ]
      }
      routes: [
        {
          name: 'telemetry'
          source: 'DeviceMessages'
          condition: 'true'
          endpointNames: [endpointName]
          isEnabled: true
        }
      ]
    }
  }
}

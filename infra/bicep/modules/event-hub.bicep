param name string
param location string
param tags object
param hubName string
param partitions int
param throughputUnits int

// The Basic tier has no consumer groups of one's own, and keeps events for only a day.
resource namespace 'Microsoft.EventHub/namespaces@2024-01-01' = {
  name: name
  location: location
  tags: tags
  sku: { name: 'Standard', tier: 'Standard', capacity: throughputUnits }
  properties: {
    disableLocalAuth: true
    minimumTlsVersion: '1.2'
  }

  resource hub 'eventhubs' = {
    name: hubName
    properties: {
      partitionCount: partitions
      // The tier's most, and so the longest outage that loses nothing.
      messageRetentionInDays: 7
    }
  }
}

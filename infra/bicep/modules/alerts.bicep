param name string
param location string
param tags object
param workspaceId string
param email string
@secure()
param webhook string
param severityPercent int
param lagMinutes int
param postsNotices bool

// Each query returns a row for each thing to report. A lasting condition alerts once, and again when it has cleared.
// Azure sends an address 100 e-mails an hour, and each value of a dimension is one, so a query must bound its dimensions.
var rules = [
  {
    name: 'anomaly'
    title: 'An incident has opened, grown worse or ended'
    description: 'An incident is past the severity threshold. The dashboard shows its devices, their readings and the causes.'
    query: 'let threshold = ${severityPercent} / 100.0;\n${loadTextContent('../alerts/anomaly.kql')}'
    dimensions: ['Title', 'Change']
    severity: 1
    window: 'PT5M'
    lasting: false
  }
  {
    name: 'rejects'
    title: 'Events are being rejected'
    description: 'Some events could not be read. The dashboard lists each with its reason.'
    query: loadTextContent('../alerts/rejects.kql')
    dimensions: []
    severity: 3
    window: 'PT15M'
    lasting: true
  }
  {
    name: 'lagging'
    title: 'Ingestion is lagging'
    description: 'Events wait too long: a partition is retrying a batch, or cannot keep up. See docs/runbook.md.'
    query: 'let limitSeconds = ${lagMinutes} * 60;\n${loadTextContent('../alerts/lagging.kql')}'
    dimensions: []
    severity: 2
    window: 'PT15M'
    lasting: true
  }
  {
    name: 'stopped'
    title: 'Ingestion has stopped'
    description: 'The hub is receiving events, and the Function app is not taking them. See docs/runbook.md.'
    query: loadTextContent('../alerts/stopped.kql')
    dimensions: []
    severity: 1
    window: 'PT30M'
    lasting: true
  }
  {
    name: 'stalled'
    title: 'A partition has stalled'
    description: 'The hub holds an event that has waited too long, so some devices are not being scored. See docs/runbook.md.'
    query: loadTextContent('../alerts/stalled.kql')
    dimensions: []
    severity: 1
    window: 'PT15M'
    lasting: true
  }
  {
    name: 'unwatched'
    title: 'A timer is not finishing'
    description: 'The timer for partitions and silence, groups and incidents, notices or retention has stopped, fails or falls behind. Run idks check.'
    query: loadTextContent('../alerts/unwatched.kql')
    dimensions: []
    severity: 2
    window: 'PT3H'
    lasting: true
  }
  {
    name: 'undelivered'
    title: 'A webhook is failing'
    description: 'A post has been refused or unanswered for ten minutes. See docs/runbook.md.'
    query: loadTextContent('../alerts/undelivered.kql')
    dimensions: []
    severity: 1
    window: 'PT15M'
    lasting: true
  }
]

resource recipients 'Microsoft.Insights/actionGroups@2023-01-01' = {
  name: name
  location: 'global'
  tags: tags
  properties: {
    groupShortName: 'IDK-S'
    enabled: true
    emailReceivers: empty(email) ? [] : [{ name: 'email', emailAddress: email, useCommonAlertSchema: true }]
    webhookReceivers: empty(webhook) ? [] : [{ name: 'webhook', serviceUri: webhook, useCommonAlertSchema: true }]
  }
}

resource alerts 'Microsoft.Insights/scheduledQueryRules@2023-12-01' = [
  for rule in rules: {
    name: '${name}-${rule.name}'
    location: location
    tags: tags
    kind: 'LogAlert'
    properties: {
      displayName: rule.title
      description: rule.description
      enabled: rule.name != 'undelivered' || postsNotices
      severity: rule.severity
      scopes: [workspaceId]
      evaluationFrequency: rule.lasting ? 'PT15M' : rule.window
      windowSize: rule.window
      // Without this, a query that holds ago() may be given two days.
      overrideQueryTimeRange: rule.window
      autoMitigate: rule.lasting
      // A new workspace may not know the tables yet.
      skipQueryValidation: true
      criteria: {
        allOf: [
          {
            query: rule.query
            timeAggregation: 'Count'
            operator: 'GreaterThan'
            threshold: 0
            dimensions: map(rule.dimensions, column => { name: column, operator: 'Include', values: ['*'] })
            failingPeriods: { numberOfEvaluationPeriods: 1, minFailingPeriodsToAlert: 1 }
          }
        ]
      }
      actions: { actionGroups: [recipients.id] }
    }
  }
]

# yaml-language-server: $schema=https://raw.githubusercontent.com/Azure/azure-dev/main/schemas/v1.0/azure.yaml.json
name: idks
infra:
  provider: bicep
  path: infra/bicep
services:
  functions:
    project: src/Functions
    host: function
    language: dotnet

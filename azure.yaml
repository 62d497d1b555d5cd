# yaml-language-server: $schema=https://raw.githubusercontent.com/Azure/azure-dev/main/schemas/v1.0/azure.yaml.json
name: idks
requiredVersions:
  # Before this, 'azd down' also deletes the resource group of a hub of your own.
  azd: ">= 1.24.1"
infra:
  provider: bicep
  path: infra/bicep
services:
  functions:
    project: src/Functions
    host: function
    language: dotnet

# The Event Hubs emulator and Azurite, for running the Function app under Core Tools. See docs/local.md.
name: idks
services:
  hub:
    image: mcr.microsoft.com/azure-messaging/eventhubs-emulator:latest
    depends_on: [storage]
    ports: ["127.0.0.1:5672:5672"]
    volumes: ["./config.json:/Eventhubs_Emulator/ConfigFiles/Config.json:ro"]
    environment:
      BLOB_SERVER: storage
      METADATA_SERVER: storage
      ACCEPT_EULA: ${ACCEPT_EULA:?Set ACCEPT_EULA=Y once you have read the licence of the Event Hubs emulator}
  storage:
    image: mcr.microsoft.com/azure-storage/azurite:latest
    command: azurite --blobHost 0.0.0.0 --queueHost 0.0.0.0 --tableHost 0.0.0.0 --skipApiVersionCheck --disableTelemetry
    ports: ["127.0.0.1:10000-10002:10000-10002"]

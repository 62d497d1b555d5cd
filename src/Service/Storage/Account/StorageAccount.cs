using Azure.Data.Tables;
using Azure.Storage.Blobs;

namespace IdkS.Service.Storage.Account;

internal sealed record StorageAccount(BlobServiceClient Blobs, TableServiceClient Tables);

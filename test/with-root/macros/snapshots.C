// Copies the events with RDataFrame to FORMAT-CODEC.root, for each format and codec.
void snapshots(const char* input) {
  using Codec = ROOT::RCompressionSetting::EAlgorithm;
  using Format = ROOT::RDF::ESnapshotOutputFormat;
  std::map<std::string, Codec::EValues> codecs{
      {"zlib", Codec::kZLIB}, {"lzma", Codec::kLZMA}, {"lz4", Codec::kLZ4}, {"zstd", Codec::kZSTD}};
  std::map<std::string, Format> formats{{"ttree", Format::kTTree}, {"rntuple", Format::kRNTuple}};
  for (auto [formatName, format] : formats) {
    for (auto [codecName, codec] : codecs) {
      ROOT::RDF::RSnapshotOptions options;
      options.fOutputFormat = format;
      options.fCompressionAlgorithm = codec;
      ROOT::RDataFrame("Events", input).Snapshot("Events", formatName + "-" + codecName + ".root", "", options);
    }
  }
}

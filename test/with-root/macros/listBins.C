// Prints what ROOT reads in each histogram of a directory, a line for each bin that is not empty: `bin KEY VALUE ERROR`.
// A labelled bin goes by its label, as merging may reorder them.
std::string binName(TAxis* axis, int bin) {
  return axis->GetLabels() ? std::string("label:") + axis->GetBinLabel(bin) : std::to_string(bin);
}

void listBins(const char* path, const char* directory) {
  TFile file(path);
  for (auto key : TRangeDynCast<TKey>(file.GetDirectory(directory)->GetListOfKeys())) {
    auto histogram = key->ReadObject<TH1>();
    auto name = std::string(key->GetName()) + "/" + histogram->ClassName();
    printf("bin %s/entries %.17g 0\n", name.c_str(), histogram->GetEntries());
    for (int cell = 0; cell < histogram->GetNcells(); cell++) {
      double value = histogram->GetBinContent(cell), error = histogram->GetBinError(cell);
      if (value == 0 && error == 0) continue;
      int x, y, z;
      histogram->GetBinXYZ(cell, x, y, z);
      auto place = binName(histogram->GetXaxis(), x) + "/" + binName(histogram->GetYaxis(), y);
      printf("bin %s/%s %.17g %.17g\n", name.c_str(), place.c_str(), value, error);
    }
  }
}

// Fills the plots of histograms.test.ts in a plain ROOT event loop.
void fillByHand(const char* input, const char* output) {
  TFile events(input);
  TTreeReader reader("Events", &events);
  TTreeReaderValue<float> weight(reader, "genWeight"), met(reader, "MET_pt");
  TTreeReaderValue<int> mode(reader, "mode");
  TTreeReaderArray<float> jetPt(reader, "Jet_pt");

  TFile file(output, "recreate");
  TH1::SetDefaultSumw2();
  double edges[] = {10, 20, 50, 80};
  auto regular = new TH1D("regular", "", 4, 10, 90);
  auto variable = new TH1D("variable", "", 3, edges);
  auto map = new TH2D("map", "", 4, 10, 90, 3, edges);
  auto mean = new TProfile("mean", "", 3, 1, 4);
  auto modes = new TH1D("modes", "", 1, 0, 1);
  auto modesAcross = new TH2D("modesAcross", "", 1, 0, 1, 4, 10, 90);
  auto modesUp = new TH2D("modesUp", "", 4, 10, 90, 1, 0, 1);
  auto meanByMode = new TProfile("meanByMode", "", 1, 0, 1);
  auto turnOn = new TH2D("turnOn", "", 4, 10, 90, 2, 0, 2);
  auto shareByMode = new TH2D("shareByMode", "", 1, 0, 1, 2, 0, 2);

  while (reader.Next()) {
    auto text = std::to_string(*mode);
    const char* label = text.c_str();
    const char* outcome = jetPt.GetSize() > 1 ? "passed" : "failed";
    regular->Fill(*met, *weight);
    for (float pt : jetPt) {
      variable->Fill(pt, *weight);
      map->Fill(*met, pt, *weight);
    }
    mean->Fill(jetPt.GetSize(), *met, *weight);
    modes->Fill(label, *weight);
    modesAcross->Fill(label, *met, *weight);
    modesUp->Fill(*met, label, *weight);
    meanByMode->Fill(label, *met, *weight);
    turnOn->Fill(*met, outcome, *weight);
    shareByMode->Fill(label, outcome, *weight);
  }
  file.Write();
}

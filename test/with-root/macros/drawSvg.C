void drawSvg(const char* path, const char* histogram, const char* output) {
  TFile file(path);
  TCanvas canvas;
  gStyle->SetOptStat(0);
  file.Get<TH1>(histogram)->Draw();
  canvas.SaveAs(output);
}

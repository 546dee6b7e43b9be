// The eight ADL queries in compiled RDataFrame, with every column type given so that nothing is interpreted.
// Arguments: the query, a data file, and how many events to take first, untimed. Prints an Outcome (outcome.ts).
#include <Math/Vector4D.h>
#include <ROOT/RDataFrame.hxx>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <map>
#include <utility>

using Frame = ROOT::RDF::RNode;
using Plots = std::map<std::string, ROOT::RDF::RResultPtr<TH1D>>;
using Floats = ROOT::RVecF;
using Ints = ROOT::RVecI;
using Vector = ROOT::Math::PxPyPzEVector;
using Vectors = ROOT::RVec<Vector>;

constexpr int kBins = 100;

template <typename Column>
Plots plot(Frame frame, const char* name, const char* column, double low, double high) {
  return {{name, frame.Histo1D<Column>({name, "", kBins, low, high}, column)}};
}

Plots plotMet(Frame frame) { return plot<float>(frame, "missing", "MET_pt", 0, 2000); }

// Cartesian and in doubles, made once for each particle.
Frame withVectors(Frame frame, const std::string& name) {
  auto vectors = [](const Floats& pt, const Floats& eta, const Floats& phi, const Floats& mass) {
    Vectors made(pt.size());
    for (size_t i = 0; i < pt.size(); i++) made[i] = ROOT::Math::PtEtaPhiMVector(pt[i], eta[i], phi[i], mass[i]);
    return made;
  };
  return frame.Define(name + "_p4", vectors, {name + "_pt", name + "_eta", name + "_phi", name + "_mass"});
}

Plots allJets(Frame events) { return plot<Floats>(events, "jetPt", "Jet_pt", 15, 60); }

Plots centralJets(Frame events) {
  auto central = [](const Floats& pt, const Floats& eta) { return pt[abs(eta) < 1.f]; };
  return plot<Floats>(events.Define("central", central, {"Jet_pt", "Jet_eta"}), "jetPt", "central", 15, 60);
}

Plots twoHardJets(Frame events) {
  auto hasTwo = [](const Floats& pt) { return std::count_if(pt.begin(), pt.end(), [](float x) { return x > 40; }) >= 2; };
  return plotMet(events.Filter(hasTwo, {"Jet_pt"}));
}

Plots muonPairs(Frame events) {
  auto hasPair = [](const Vectors& muon, const Ints& charge) {
    for (size_t i = 0; i < muon.size(); i++) {
      for (size_t j = i + 1; j < muon.size(); j++) {
        if (charge[i] == charge[j]) continue;
        double mass = (muon[i] + muon[j]).M();
        if (60 < mass && mass < 120) return true;
      }
    }
    return false;
  };
  Frame twoMuons = events.Filter([](const Ints& charge) { return charge.size() >= 2; }, {"Muon_charge"});
  return plotMet(withVectors(twoMuons, "Muon").Filter(hasPair, {"Muon_p4", "Muon_charge"}));
}

Plots jetTriples(Frame events) {
  using Triple = std::array<size_t, 3>;
  auto nearestTop = [](const Vectors& jet) {
    Triple best{};
    double least = INFINITY;
    for (size_t i = 0; i < jet.size(); i++) {
      for (size_t j = i + 1; j < jet.size(); j++) {
        Vector pair = jet[i] + jet[j];
        for (size_t k = j + 1; k < jet.size(); k++) {
          double distance = std::abs((pair + jet[k]).M() - 172.5);
          if (distance < least) least = distance, best = {i, j, k};
        }
      }
    }
    return best;
  };
  auto pt = [](const Vectors& jet, const Triple& at) { return (jet[at[0]] + jet[at[1]] + jet[at[2]]).Pt(); };
  auto tag = [](const Floats& tags, const Triple& at) { return std::max({tags[at[0]], tags[at[1]], tags[at[2]]}); };
  Frame threeJets = events.Filter([](const Floats& jetPt) { return jetPt.size() >= 3; }, {"Jet_pt"});
  Frame triples = withVectors(threeJets, "Jet")
                      .Define("triple", nearestTop, {"Jet_p4"})
                      .Define("pt", pt, {"Jet_p4", "triple"})
                      .Define("tag", tag, {"Jet_btag", "triple"});
  Plots plots = plot<double>(triples, "trijetPt", "pt", 15, 40);
  plots.merge(plot<float>(triples, "bestTag", "tag", 0, 1));
  return plots;
}

bool isNearLepton(double eta, double phi, const Floats& pts, const Floats& etas, const Floats& phis) {
  for (size_t i = 0; i < pts.size(); i++) {
    if (pts[i] <= 10) continue;
    double dEta = eta - etas[i], dPhi = M_PI - std::abs(M_PI - std::abs(phi - phis[i]));
    if (dEta * dEta + dPhi * dPhi < 0.16) return true;
  }
  return false;
}

Plots isolatedJets(Frame events) {
  auto scalarSum = [](const Floats& pt, const Floats& eta, const Floats& phi, const Floats& muonPt, const Floats& muonEta,
                      const Floats& muonPhi, const Floats& electronPt, const Floats& electronEta, const Floats& electronPhi) {
    double sum = 0;
    for (size_t i = 0; i < pt.size(); i++) {
      if (pt[i] > 30 && !isNearLepton(eta[i], phi[i], muonPt, muonEta, muonPhi) &&
          !isNearLepton(eta[i], phi[i], electronPt, electronEta, electronPhi))
        sum += pt[i];
    }
    return sum;
  };
  Frame sums = events
                   .Define("sum", scalarSum,
                           {"Jet_pt", "Jet_eta", "Jet_phi", "Muon_pt", "Muon_eta", "Muon_phi", "Electron_pt", "Electron_eta",
                            "Electron_phi"})
                   .Filter([](double sum) { return sum > 0; }, {"sum"});
  return plot<double>(sums, "scalarSum", "sum", 15, 200);
}

Plots thirdLepton(Frame events) {
  // The leading lepton outside the best pair, counting muons first; -1 without a pair.
  auto other = [](const Vectors& muons, const Vectors& electrons, const Ints& muonCharge, const Ints& electronCharge,
                  const Floats& muonPt, const Floats& electronPt) {
    auto lepton = Concatenate(muons, electrons);
    auto charge = Concatenate(muonCharge, electronCharge);
    auto pt = Concatenate(muonPt, electronPt);
    int count = lepton.size(), muonCount = muons.size(), first = -1, second = -1, leading = -1;
    double least = INFINITY;
    for (int i = 0; i < count; i++) {
      for (int j = i + 1; j < (i < muonCount ? muonCount : count); j++) {
        if (charge[i] == charge[j]) continue;
        double distance = std::abs((lepton[i] + lepton[j]).M() - 91.2);
        if (distance < least) least = distance, first = i, second = j;
      }
    }
    for (int i = 0; first >= 0 && i < count; i++) {
      if (i != first && i != second && (leading < 0 || pt[i] > pt[leading])) leading = i;
    }
    return leading;
  };
  auto transverseMass = [](int at, const Vectors& muons, const Vectors& electrons, float met, float metPhi) {
    const Vector& lepton = size_t(at) < muons.size() ? muons[at] : electrons[at - muons.size()];
    return std::sqrt(2 * lepton.Pt() * met * (1 - std::cos(lepton.Phi() - metPhi)));
  };
  Frame threeLeptons = events.Filter([](const Ints& muons, const Ints& electrons) { return muons.size() + electrons.size() >= 3; },
                                     {"Muon_charge", "Electron_charge"});
  Frame chosen = withVectors(withVectors(threeLeptons, "Muon"), "Electron")
                     .Define("other", other, {"Muon_p4", "Electron_p4", "Muon_charge", "Electron_charge", "Muon_pt", "Electron_pt"})
                     .Filter([](int at) { return at >= 0; }, {"other"})
                     .Define("mt", transverseMass, {"other", "Muon_p4", "Electron_p4", "MET_pt", "MET_phi"});
  return plot<double>(chosen, "transverseMass", "mt", 15, 250);
}

Plots (*const kQueries[])(Frame) = {plotMet, allJets, centralJets, twoHardJets, muonPairs, jetTriples, isolatedJets, thirdLepton};

int main(int, char** arguments) {
  auto query = kQueries[std::stoi(arguments[1]) - 1];
  ROOT::RDataFrame warmUp("Events", arguments[2]);
  query(warmUp.Range(std::stoi(arguments[3]))).begin()->second.GetValue();

  auto began = std::chrono::steady_clock::now();
  ROOT::RDataFrame events("Events", arguments[2]);
  Plots plots = query(events);
  plots.begin()->second.GetValue();
  std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - began;

  printf(R"({"seconds": %f, "histograms": {"nominal": {)", elapsed.count());
  const char* separator = "";
  for (auto& [name, histogram] : plots) {
    printf(R"(%s"%s": {"fills": %.0f, "bins": [)", std::exchange(separator, ", "), name.c_str(), histogram->GetEntries());
    for (int bin = 0; bin <= kBins + 1; bin++) printf("%s%.0f", bin > 0 ? ", " : "", histogram->GetBinContent(bin));
    printf("]}");
  }
  puts("}}}");
}

#include "host/app/cli/commands.hpp"
#include "host/app/cli/shared_options.hpp"
#include "host/output/formats/rules_report.hpp"
#include "host/rules/product_search.hpp"

namespace fxfix {
namespace {

class ProductsCommand final : public Command {
 public:
  Synopsis Declare(Arguments& arguments) override {
    arguments.push_back(
        {"--date", "DATE", "Only those that exist on this day", Into(date_, AsDate)});
    arguments.push_back(
        {"--future", "ROOT", "Only those on one future, such as 6E", Into(future_, AsSymbol)});
    rules_.Declare(arguments);
    format_.Declare(arguments);
    return {"products", "List the option products, with their codes and dates", ""};
  }

  Exit Run(Console& console) override {
    const Rulebook rules = rules_.Load();
    if (date_) rules.RequireCovers(*date_);
    const Future* const future = future_ ? &FutureNamed(rules, *future_) : nullptr;
    std::vector<const OptionProduct*> products;
    for (const OptionProduct& product : rules.options) {
      if ((future == nullptr || product.future == future) &&
          (!date_ || product.terms.dates.Contains(*date_))) {
        products.push_back(&product);
      }
    }
    format_.PrintTable(console, {ProductsSection(products)});
    return Exit::kDone;
  }

 private:
  std::optional<Date> date_;
  std::optional<Symbol> future_;
  RulesOptions rules_;
  FormatOptions format_;
};

}  // namespace

std::unique_ptr<Command> MakeProductsCommand() { return std::make_unique<ProductsCommand>(); }

}  // namespace fxfix

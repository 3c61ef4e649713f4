#include "host/engine/xrt/card.hpp"

#include <vector>

#include "host/base/values/error.hpp"
#include "host/engine/xrt/compute_units.hpp"
#include "host/engine/xrt/runtime.hpp"
#include "host/engine/xrt/xclbin.hpp"
#include "hw/signature.hpp"

// A member with the function's own name and type, so that calls read as OpenCL's.
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a name being declared
#define FXFIX_CL(name) \
  decltype(&::name) name = reinterpret_cast<decltype(&::name)>(FindXrtFunction(#name, is_simulated))
// NOLINTEND(bugprone-macro-parentheses)

namespace fxfix {
namespace {

template <typename Handle>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, cl_int (*)(Handle)>;

}  // namespace

struct Card::OpenCl {
  explicit OpenCl(const Xclbin& xclbin)
      : is_simulated(xclbin.platform == card::kSimulatedPlatform) {}

  // `create` has a status as its last parameter.
  template <typename Handle, typename Create, typename... Arguments>
  static void Make(Owned<Handle>& owned, std::string_view action, Create create,
                   Arguments... arguments) {
    cl_int status = CL_SUCCESS;
    owned.reset(create(arguments..., &status));
    if (status != CL_SUCCESS) throw Error("XRT could not {} (OpenCL error {})", action, status);
  }

  [[nodiscard]] std::string NameOf(cl_device_id device) const {
    std::array<char, 256> name{};
    clGetDeviceInfo(device, CL_DEVICE_NAME, name.size() - 1, name.data(), nullptr);
    return name.data();
  }

  // The device that the xclbin was built for, or else the first, because platform names vary by
  // version.
  [[nodiscard]] cl_device_id ChooseDevice(const Xclbin& xclbin) const {
    cl_platform_id platform = nullptr;
    std::array<cl_device_id, 16> devices{};
    cl_uint count = 0;
    if (clGetPlatformIDs(1, &platform, nullptr) != CL_SUCCESS ||
        clGetDeviceIDs(platform, CL_DEVICE_TYPE_ACCELERATOR, devices.size(), devices.data(),
                       &count) != CL_SUCCESS ||
        count == 0) {
      throw Error(
          "XRT finds no card; `fxfix doctor` may say why, and with no xclbin the simulated card is "
          "used");
    }
    for (cl_device_id device : devices) {
      if (device != nullptr && NameOf(device) == xclbin.platform) return device;
    }
    return devices.front();
  }

  void Load(cl_device_id device, const Xclbin& xclbin) {
    const std::size_t size = xclbin.bytes.size();
    const auto* bytes = reinterpret_cast<const unsigned char*>(xclbin.bytes.data());
    Make(context, "open the card " + NameOf(device), clCreateContext, nullptr, 1U, &device, nullptr,
         nullptr);
    Make(queue, "make a queue", clCreateCommandQueue, context.get(), device,
         cl_command_queue_properties{0});
    Make(program,
         fmt::format("load {}, which is for {}, on the card {}", xclbin.path, xclbin.platform,
                     NameOf(device)),
         clCreateProgramWithBinary, context.get(), 1U, &device, &size, &bytes, nullptr);
  }

  void OpenKernel(cl_device_id device, const Xclbin& xclbin, bool is_emulated) {
    const ComputeUnits units(device, xclbin, is_simulated, NameOf(device));
    try {
      Make(kernel, "start the kernel in " + xclbin.path, clCreateKernel, program.get(),
           std::string(card::kKernelName).c_str());
    } catch (const Error&) {
      units.RequireNoneTaken();
      throw;
    }
    if (is_emulated) return;  // each process has its own emulator
    // If this fails, the unit is closed, and XRT would abort when it released the kernel.
    cl_kernel opened = kernel.release();
    units.MakeExclusive(opened);
    kernel.reset(opened);
  }

  // Setting a buffer as an argument assigns its memory bank. Once it is on the card, parts of it
  // can be transferred.
  template <typename Memory>
  void AddBuffer(card::Argument argument, Memory& memory) {
    Make(buffers.emplace_back(nullptr, clReleaseMemObject), "make a buffer", clCreateBuffer,
         context.get(), cl_mem_flags{CL_MEM_USE_HOST_PTR | CL_MEM_READ_WRITE}, sizeof memory,
         &memory);
    cl_mem buffer = buffers.back().get();
    if (!Set(argument, buffer) ||
        clEnqueueMigrateMemObjects(queue.get(), 1, &buffer, 0, 0, nullptr, nullptr) != CL_SUCCESS ||
        clFinish(queue.get()) != CL_SUCCESS) {
      throw Error("XRT could not put a buffer for {} on the card", argument.name);
    }
  }

  [[nodiscard]] bool Set(card::Argument argument, const auto& value) const noexcept {
    return clSetKernelArg(kernel.get(), argument.id, argument.size, &value) == CL_SUCCESS;
  }

  bool is_simulated;
  FXFIX_CL(clCreateBuffer);
  FXFIX_CL(clCreateCommandQueue);
  FXFIX_CL(clCreateContext);
  FXFIX_CL(clCreateKernel);
  FXFIX_CL(clCreateProgramWithBinary);
  FXFIX_CL(clEnqueueMigrateMemObjects);
  FXFIX_CL(clEnqueueReadBuffer);
  FXFIX_CL(clEnqueueTask);
  FXFIX_CL(clEnqueueWriteBuffer);
  FXFIX_CL(clFinish);
  FXFIX_CL(clGetDeviceIDs);
  FXFIX_CL(clGetDeviceInfo);
  FXFIX_CL(clGetPlatformIDs);
  FXFIX_CL(clReleaseCommandQueue);
  FXFIX_CL(clReleaseContext);
  FXFIX_CL(clReleaseKernel);
  FXFIX_CL(clReleaseMemObject);
  FXFIX_CL(clReleaseProgram);
  FXFIX_CL(clSetKernelArg);

  Owned<cl_context> context{nullptr, clReleaseContext};
  Owned<cl_command_queue> queue{nullptr, clReleaseCommandQueue};
  Owned<cl_program> program{nullptr, clReleaseProgram};
  std::vector<Owned<cl_mem>> buffers;  // each batch's events, and then its results
  Owned<cl_kernel> kernel{nullptr, clReleaseKernel};
};

Card::Card(const std::optional<std::string>& xclbin_path) {
  const Xclbin xclbin = ReadXclbin(xclbin_path ? *xclbin_path : SimulatedXclbinPath());
  is_emulated_ = xclbin.platform != card::kSimulatedPlatform && WantsHardwareEmulation();
  if (is_emulated_) FindEmulatedPlatform(xclbin.path);
  cl_ = std::make_unique<OpenCl>(xclbin);
  cl_device_id device = cl_->ChooseDevice(xclbin);
  name_ = cl_->NameOf(device);
  cl_->Load(device, xclbin);
  cl_->OpenKernel(device, xclbin, is_emulated_);
  for (Batch& batch : batches_) {
    cl_->AddBuffer(card::kEvents, batch.words);
    cl_->AddBuffer(card::kResults, batch.results);
  }
}

Card::~Card() = default;

int Card::Run(std::size_t index) noexcept {
  Batch& batch = batches_[index];
  const OpenCl& cl = *cl_;
  cl_command_queue queue = cl.queue.get();
  cl_mem events = cl.buffers[2 * index].get();
  cl_mem results = cl.buffers[2 * index + 1].get();
  if (!cl.Set(card::kEvents, events) || !cl.Set(card::kResults, results) ||
      !cl.Set(card::kEventCount, batch.BeatCount()) ||
      !cl.Set(card::kAnswerRoom, batch.read_count | batch.flags) ||
      !cl.Set(card::kBatch, batch.number)) {
    return CL_INVALID_KERNEL_ARGS;
  }
  // Only the used part of each buffer is transferred.
  const auto used = std::as_bytes(std::span(batch.words).first(batch.word_count));
  cl_int status = cl.clEnqueueWriteBuffer(queue, events, CL_FALSE, 0, used.size(), used.data(), 0,
                                          nullptr, nullptr);
  if (status == CL_SUCCESS) status = cl.clEnqueueTask(queue, cl.kernel.get(), 0, nullptr, nullptr);
  if (status == CL_SUCCESS) {
    status = cl.clEnqueueReadBuffer(queue, results, CL_FALSE, 0,
                                    (1 + batch.read_count) * sizeof(SlotSums), &batch.results, 0,
                                    nullptr, nullptr);
  }
  if (batch.IsSigned()) batch.signature = card::SignatureOf(used);  // while the card works
  const cl_int finished = cl.clFinish(queue);
  return status != CL_SUCCESS ? status : finished;
}

}  // namespace fxfix

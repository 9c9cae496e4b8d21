!> Looking states up from Fortran 2008, over the C interface of fluidtab.h.
!> All values are SI, per kilogram, and of kind c_double.
module fluidtab
    use, intrinsic :: iso_c_binding
    use, intrinsic :: iso_fortran_env, only: error_unit
    implicit none
    private

    public :: fluidtab_derivative, fluidtab_second_derivative, fluidtab_status_text

    !> Properties.
    integer(c_int), parameter, public :: FLUIDTAB_P = 0, FLUIDTAB_T = 1, FLUIDTAB_RHO = 2, &
        FLUIDTAB_V = 3, FLUIDTAB_U = 4, FLUIDTAB_H = 5, FLUIDTAB_S = 6, FLUIDTAB_C = 7, &
        FLUIDTAB_CP = 8, FLUIDTAB_CV = 9, FLUIDTAB_Z = 10, FLUIDTAB_MU = 11, FLUIDTAB_K = 12, &
        FLUIDTAB_Q = 13, FLUIDTAB_PHASE = 14, FLUIDTAB_SIGMA = 15, FLUIDTAB_GAMMA = 16
    integer(c_int), parameter, public :: &
        FLUIDTAB_ALPHA = 17, FLUIDTAB_MU_JT = 18, FLUIDTAB_KAPPA = 19, FLUIDTAB_M = 20, &
        FLUIDTAB_Q_MOLE = 21, FLUIDTAB_RHO_LIQUID = 22, FLUIDTAB_Z_LIQUID = 23, &
        FLUIDTAB_H_LIQUID = 24, FLUIDTAB_S_LIQUID = 25, FLUIDTAB_C_LIQUID = 26, &
        FLUIDTAB_CP_LIQUID = 27, FLUIDTAB_CV_LIQUID = 28, FLUIDTAB_MU_LIQUID = 29, &
        FLUIDTAB_K_LIQUID = 30, FLUIDTAB_M_LIQUID = 31, FLUIDTAB_ALPHA_LIQUID = 32, &
        FLUIDTAB_MU_JT_LIQUID = 33, FLUIDTAB_KAPPA_LIQUID = 34, FLUIDTAB_RHO_VAPOUR = 35, &
        FLUIDTAB_Z_VAPOUR = 36, FLUIDTAB_H_VAPOUR = 37, FLUIDTAB_S_VAPOUR = 38, &
        FLUIDTAB_C_VAPOUR = 39, FLUIDTAB_CP_VAPOUR = 40, FLUIDTAB_CV_VAPOUR = 41, &
        FLUIDTAB_MU_VAPOUR = 42, FLUIDTAB_K_VAPOUR = 43, FLUIDTAB_M_VAPOUR = 44, &
        FLUIDTAB_ALPHA_VAPOUR = 45, FLUIDTAB_MU_JT_VAPOUR = 46, FLUIDTAB_KAPPA_VAPOUR = 47, &
        FLUIDTAB_PR = 48, FLUIDTAB_CP_CV = 49, FLUIDTAB_VERIFIED = 50
    !> Phases.
    integer(c_int), parameter, public :: FLUIDTAB_LIQUID = 0, FLUIDTAB_VAPOUR = 1, &
        FLUIDTAB_SUPERCRITICAL = 2, FLUIDTAB_TWO_PHASE = 3, FLUIDTAB_UNKNOWN_PHASE = 4
    !> Statuses.
    integer(c_int), parameter, public :: FLUIDTAB_OK = 0, FLUIDTAB_OUTSIDE_RANGE = 1, &
        FLUIDTAB_INVALID_INPUT = 2, FLUIDTAB_UNSUPPORTED_PAIR = 3, FLUIDTAB_MISSING_PROPERTY = 4, &
        FLUIDTAB_CLAMPED = 5, FLUIDTAB_EXTRAPOLATED = 6, FLUIDTAB_NOT_COVERED = 7, &
        FLUIDTAB_UNVERIFIED = 8, FLUIDTAB_BAD_ARGUMENT = -1
    !> Options: add at most one of the first two and one of the hints.
    integer(c_int), parameter, public :: FLUIDTAB_CLAMP = 1, FLUIDTAB_EXTRAPOLATE = 2, &
        FLUIDTAB_HINT_LIQUID = 4, FLUIDTAB_HINT_VAPOUR = 8, FLUIDTAB_STRICT = 32
    integer(c_int), parameter, public :: FLUIDTAB_MAX_OUTPUTS = 64

    type, bind(c), public :: fluidtab_info
        type(c_ptr), private :: fluid
        real(c_double) :: tolerance, p_min, p_max, T_min, T_max
        real(c_double) :: molar_mass, gas_constant, Tc, pc, rhoc
        integer(c_int) :: accuracy_met
    end type

    type, bind(c), public :: fluidtab_state
        real(c_double) :: p, T, rho, v, u, h, s, c, cp, cv, Z, mu, k, Q, sigma
        integer(c_int) :: phase, status
    end type

    type, bind(c), public :: fluidtab_flow_state
        real(c_double) :: p, T, c, dp_drho, dp_du, dT_drho, dT_du
        integer(c_int) :: status
    end type

    !> A handle: copies name the same table, and one of them closes it.
    type, public :: fluidtab_table
        type(c_ptr), private :: handle = c_null_ptr
    contains
        procedure :: open => open_table
        procedure :: close => close_table
        procedure :: fluid, info, accepts, has, at, get, flow, eval
    end type

    interface
        type(c_ptr) function c_open(path) bind(c, name="fluidtab_open")
            import
            character(kind=c_char), intent(in) :: path(*)
        end function
        subroutine c_close(table) bind(c, name="fluidtab_close")
            import
            type(c_ptr), value :: table
        end subroutine
        type(c_ptr) function c_last_error() bind(c, name="fluidtab_last_error")
            import
        end function
        type(c_ptr) function c_status_text(status) bind(c, name="fluidtab_status_text")
            import
            integer(c_int), value :: status
        end function
        integer(c_size_t) function c_strlen(text) bind(c, name="strlen")
            import
            type(c_ptr), value :: text
        end function
        pure type(fluidtab_info) function c_describe(table) bind(c, name="fluidtab_describe")
            import
            type(c_ptr), value :: table
        end function
        pure integer(c_int) function c_accepts(table, first, second) &
                bind(c, name="fluidtab_accepts")
            import
            type(c_ptr), value :: table
            integer(c_int), value :: first, second
        end function
        pure integer(c_int) function c_has(table, property) bind(c, name="fluidtab_has")
            import
            type(c_ptr), value :: table
            integer(c_int), value :: property
        end function
        pure type(fluidtab_state) function c_at(table, first, a, second, b, options) &
                bind(c, name="fluidtab_at")
            import
            type(c_ptr), value :: table
            integer(c_int), value :: first, second, options
            real(c_double), value :: a, b
        end function
        pure real(c_double) function c_get(table, output, first, a, second, b, options, status) &
                bind(c, name="fluidtab_get")
            import
            type(c_ptr), value :: table, status
            integer(c_int), value :: output, first, second, options
            real(c_double), value :: a, b
        end function
        pure type(fluidtab_flow_state) function c_flow(table, rho, u, options) &
                bind(c, name="fluidtab_flow")
            import
            type(c_ptr), value :: table
            real(c_double), value :: rho, u
            integer(c_int), value :: options
        end function
        integer(c_int) function c_eval(table, count, first, a, second, b, output_count, outputs, &
                                       columns, options, statuses) bind(c, name="fluidtab_eval")
            import
            type(c_ptr), value :: table, statuses
            integer(c_size_t), value :: count, output_count
            integer(c_int), value :: first, second, options
            real(c_double), intent(in) :: a(*), b(*)
            integer(c_int), intent(in) :: outputs(*)
            type(c_ptr), intent(in) :: columns(*)
        end function
    end interface

contains

    !> Maps a table file, closing the one that was open. A failure stops the program, unless
    !> `error` is present: it is then allocated with the cause, and the old table stays open.
    subroutine open_table(table, path, error)
        class(fluidtab_table), intent(inout) :: table
        character(*), intent(in) :: path
        character(:), allocatable, intent(out), optional :: error
        type(c_ptr) :: opened

        opened = c_open(trim(path)//c_null_char)
        if (c_associated(opened)) then
            call c_close(table%handle)
            table%handle = opened
        else if (present(error)) then
            error = from_c(c_last_error())
        else
            write (error_unit, "(2a)") "fluidtab: ", from_c(c_last_error())
            error stop 1
        end if
    end subroutine

    subroutine close_table(table)
        class(fluidtab_table), intent(inout) :: table
        call c_close(table%handle)
        table%handle = c_null_ptr
    end subroutine

    function fluid(table) result(name)
        class(fluidtab_table), intent(in) :: table
        character(:), allocatable :: name
        type(fluidtab_info) :: described
        described = c_describe(table%handle)
        name = from_c(described%fluid)
    end function

    pure type(fluidtab_info) function info(table)
        class(fluidtab_table), intent(in) :: table
        info = c_describe(table%handle)
    end function

    pure logical function accepts(table, first, second)
        class(fluidtab_table), intent(in) :: table
        integer(c_int), intent(in) :: first, second
        accepts = c_accepts(table%handle, first, second) /= 0
    end function

    pure logical function has(table, property)
        class(fluidtab_table), intent(in) :: table
        integer(c_int), intent(in) :: property
        has = c_has(table%handle, property) /= 0
    end function

    !> Everything about one state: co2%at(FLUIDTAB_P, 8d6, FLUIDTAB_H, 4d5).
    elemental type(fluidtab_state) function at(table, first, a, second, b, options)
        class(fluidtab_table), intent(in) :: table
        integer(c_int), intent(in) :: first, second
        real(c_double), intent(in) :: a, b
        integer(c_int), intent(in), optional :: options
        at = c_at(table%handle, first, a, second, b, or_zero(options))
    end function

    !> One output of one state, or NaN.
    elemental real(c_double) function get(table, output, first, a, second, b, options)
        class(fluidtab_table), intent(in) :: table
        integer(c_int), intent(in) :: output, first, second
        real(c_double), intent(in) :: a, b
        integer(c_int), intent(in), optional :: options
        get = c_get(table%handle, output, first, a, second, b, or_zero(options), c_null_ptr)
    end function

    !> What a compressible flow solver needs for its fluxes and their Jacobian.
    elemental type(fluidtab_flow_state) function flow(table, rho, u, options)
        class(fluidtab_table), intent(in) :: table
        real(c_double), intent(in) :: rho, u
        integer(c_int), intent(in), optional :: options
        flow = c_flow(table%handle, rho, u, or_zero(options))
    end function

    !> A batch: values(i, n) takes outputs(n) of state i. `status` takes the first status that is
    !> not FLUIDTAB_OK, or FLUIDTAB_BAD_ARGUMENT if the arrays' shapes disagree.
    subroutine eval(table, first, a, second, b, outputs, values, status, options, statuses)
        class(fluidtab_table), intent(in) :: table
        integer(c_int), intent(in) :: first, second, outputs(:)
        real(c_double), contiguous, intent(in) :: a(:), b(:)
        real(c_double), contiguous, target, intent(out) :: values(:, :)
        integer(c_int), intent(out) :: status
        integer(c_int), intent(in), optional :: options
        integer(c_int), contiguous, target, intent(out), optional :: statuses(:)
        type(c_ptr) :: columns(size(outputs)), each
        integer(c_size_t) :: states
        integer :: n

        states = size(a, kind=c_size_t)
        status = FLUIDTAB_BAD_ARGUMENT
        if (size(b, kind=c_size_t) /= states .or. size(values, 1, c_size_t) /= states) return
        if (size(values, 2) /= size(outputs)) return
        each = c_null_ptr
        if (present(statuses)) then
            if (size(statuses, kind=c_size_t) /= states) return
            if (states > 0) each = c_loc(statuses(1))
        end if
        columns = c_null_ptr
        do n = 1, size(outputs)
            if (states > 0) columns(n) = c_loc(values(1, n))
        end do
        status = c_eval(table%handle, states, first, a, second, b, size(outputs, kind=c_size_t), &
                        outputs, columns, or_zero(options), each)
    end subroutine

    !> The output d(of)/d(by) at constant `held`.
    elemental integer(c_int) function fluidtab_derivative(of, by, held)
        integer(c_int), intent(in) :: of, by, held
        fluidtab_derivative = of + 256*(by + 1) + 65536*(held + 1)
    end function

    !> The derivative of such a first derivative, among p, T, rho, v, u, h and s.
    elemental integer(c_int) function fluidtab_second_derivative(first, by, held)
        integer(c_int), intent(in) :: first, by, held
        fluidtab_second_derivative = -1
        if (min(by, held) >= FLUIDTAB_P .and. max(by, held) <= FLUIDTAB_S) then
            fluidtab_second_derivative = first + 16777216*(1 + by + 8*held)
        end if
    end function

    function fluidtab_status_text(status) result(text)
        integer(c_int), intent(in) :: status
        character(:), allocatable :: text
        text = from_c(c_status_text(status))
    end function

    pure integer(c_int) function or_zero(options)
        integer(c_int), intent(in), optional :: options
        or_zero = 0
        if (present(options)) or_zero = options
    end function

    function from_c(address) result(text)
        type(c_ptr), intent(in) :: address
        character(:), allocatable :: text
        character(kind=c_char), pointer :: letters(:)

        text = ""
        if (.not. c_associated(address)) return
        call c_f_pointer(address, letters, [c_strlen(address)])
        text = transfer(letters, repeat(" ", size(letters)))
    end function

end module
